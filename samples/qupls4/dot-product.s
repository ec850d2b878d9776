; Prints the dot product of two lists of 32-bit numbers, taking eight at a time.

        .import "print.s"
        .globl _start
_start: csrrw r0, velsz, 4              ; integer elements have 4 bytes
        loada r10, left
        loada r11, right
        ldi r12, 11                     ; elements to go
        ldi r13, 4                      ; the stride
        ldi r1, 0
.more:  vgmask r14, r12, 8
        vload v1, [r10+r13], r14
        vload v2, [r11+r13], r14
        vmul v3, v1, v2
        vwredsum r1, v3, r1, r14
        add r10, r10, 32
        add r11, r11, 32
        sub r12, r12, 8
        bgt r12, 0, .more
        ldi r2, '\n'
        bsr print_number
        csrrw r0, halt, 0

        .data
left:   .long 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11
right:  .long 100, -2, 3, 4, 5, 6, 7, 8, 9, 10, 1000
