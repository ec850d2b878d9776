; Uses a 64-bit constant and an address from secret.s. The linker puts both into constant zones.

        .import "print.s"
        .globl _start
_start: ldo r1, scrambled
        eor r1, r1, KEY
        ldi r2, '\n'
        ldi r3, 16
        bsr print_hex
        csrrw r0, halt, 0
