; Three routines in three banks, all at $8000.
        .include "far.inc"
        .export greet, squares

        .segment "GREETING"
greet:  ldx #0
@next:  lda text,x
        beq @done
        jsr PUTCHAR
        inx
        bne @next
@done:  rts
text:   .byte "Squares from three banks:", 0

        .segment "SQUARES"
squares: ldx #0
@next:  txa
        pha
        lda table,x
        far number
        pla
        tax
        inx
        cpx #5
        bne @next
        lda #10
        jmp PUTCHAR
table:  .byte 16, 25, 36, 49, 64

; Prints a space, and A as two decimal digits.
        .segment "DIGITS"
number: pha
        lda #' '
        jsr PUTCHAR
        pla
        ldx #'0' - 1
        sec
@tens:  inx
        sbc #10
        bcs @tens
        pha
        txa
        jsr PUTCHAR
        pla
        adc #'0' + 10
        jmp PUTCHAR
