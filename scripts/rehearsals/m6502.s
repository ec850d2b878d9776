; Makes the JIT compile 8-bit flags, indirect addresses, the stack, and code that patches its own operands.
EXIT    = $FFF9
POINTER = $10
SUM     = $12
ROUNDS  = $13
VECTOR  = $14

        ldx #$FF
        txs
        lda #0
        sta POINTER
        lda #$40
        sta POINTER+1
        lda #120
        sta ROUNDS
round:  ldy #0
next:   tya
        sta (POINTER),y
        jsr add
        jsr choose
        sty patch+1
patch:  lda #0
        iny
        bne next
        dec ROUNDS
        bne round
        lda #0
        jmp EXIT

add:    php
        pha
        clc
        adc SUM
        rol a
        sec
        sbc $4000,y
        sta SUM
        pla
        plp
        rts

choose: and #2
        tax
        lda cases,x
        sta VECTOR
        lda cases+1,x
        sta VECTOR+1
        jmp (VECTOR)
shift:  lsr SUM
        bit SUM
        bvc done
compare: cpy #100
        bcs done
        inc SUM
done:   rts

cases:  .word shift, compare
