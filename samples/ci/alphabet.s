; Stores the first letters of the alphabet in a buffer, and prints it.
        .include "settings.inc"

        .globl  _start
_start: li      r1, buffer
        li      r2, 'A'
        li      r3, LETTERS
        li      r4, 1
fill:   store   r2, [r1]
        add     r2, r2, r4
        inc     r1, 1
        sub     r3, r3, r4
        bnz     r3, fill
        li      r2, '\n'
        store   r2, [r1]
        inc     r1, 1
        store   r0, [r1]
        li      r1, buffer
        call    print
        halt

        .bss
buffer: .space  LETTERS + 2
