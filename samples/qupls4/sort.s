; Sorts numbers by insertion, and prints them.

        .import "print.s"
        .globl _start
COUNT = 8

_start: loada r10, numbers
        ldi r11, 1
.next:  ldo r12, [r10+r11*8]
        move r13, r11
.shift: ldo r14, -8[r10+r13*8]
        bleu r14, r12, .place
        sto r14, [r10+r13*8]
        sub r13, r13, 1
        bne r13, r0, .shift
.place: sto r12, [r10+r13*8]
        add r11, r11, 1
        bltu r11, COUNT, .next

        ldi r11, 0
.print: ldo r1, [r10+r11*8]
        add r11, r11, 1
        seq r2, r11, COUNT
        cmovnz r2, r2, '\n', ' '
        bsr print_number
        bltu r11, COUNT, .print
        csrrw r0, halt, 0

        .data
numbers: .quad 503, 87, 512, 61, 9000000000, 170, 0, 87
