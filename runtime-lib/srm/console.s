; Console output for every SRM variant. The routines change a0 and t0 to t2.
        .include "srm.inc"
        .globl print_string, print_number

; Prints the zero-ended string at a0.
print_string:
        ldb t0, [a0]
        jz t0, .done
        stb t0, [zr, CONSOLE]
        inc a0, a0
        jmp print_string
.done:  ret

; Prints a0 as an unsigned decimal number.
print_number:
        push zr                 ; The digits come out last first, and pile up on this mark.
.digit: clr t0                  ; Long division by 10: the remainder grows in t0, the quotient in a0.
        ldi t1, 1               ; Shifted out after one round for each bit, whatever the register size.
.bit:   cch t2, a0, a0
        add a0, a0, a0
        add t0, t0, t0
        add t0, t0, t2
        addi t2, t0, -10
        jlz t2, .next
        mov t0, t2
        inc a0, a0
.next:  add t1, t1, t1
        jnz t1, .bit
        addi t0, t0, '0'
        push t0
        jnz a0, .digit
.print: pop t0
        jz t0, .done
        stb t0, [zr, CONSOLE]
        jmp .print
.done:  ret
