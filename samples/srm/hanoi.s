; Solves the Towers of Hanoi for three discs, by recursion. Runs on every variant.
        .include "srm.inc"
        .import "console.s"

        ldi a0, 3
        ldi a1, 'A'
        ldi a2, 'C'
        jal rp, hanoi
        std zr, [zr, EXIT]

; Moves a0 discs from peg a1 to peg a2, and keeps a1 and a2.
hanoi:  jz a0, .done
        push rp
        push s0
        push s1
        mov s0, a0
        ldi s1, 'A' + 'B' + 'C'
        sub s1, s1, a1
        sub s1, s1, a2          ; The spare peg.

        dec a0, s0
        xchg a2, s1
        jal rp, hanoi
        xchg a2, s1

        mov a0, s0
        jal rp, print_number
        stb a1, [zr, from]      ; The first 2 KB of memory need no base register.
        stb a2, [zr, to]
        ldi a0, move
        jal rp, print_string

        dec a0, s0
        xchg a1, s1
        jal rp, hanoi
        xchg a1, s1

        pop s1
        pop s0
        pop rp
.done:  ret

        .data
move:   .ascii ": "
from:   .ascii "? to "
to:     .asciz "?\n"
