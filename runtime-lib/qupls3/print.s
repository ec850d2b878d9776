# Each routine writes a0, and then the character in a1. They change a0 and t0 to t3, and print_decimal needs a stack.

        .include "qupls3.inc"
        .globl print_hex, print_decimal

# As eight hex digits. With a1 = 0, nothing follows them.
print_hex:
        loadi t0, 8
.digit: sllh t1, a0, 4
        sll a0, a0, 4
        cmp cr0, t1, 10
        blt cr0, .write
        add t1, t1, 'a' - '0' - 10
.write: add t1, t1, '0'
        stb t1, CONSOLE
        sub. t0, t0, 1
        bne cr0, .digit
finish: cmp cr0, a1, 0
        beq cr0, r0[br1]
        stb a1, CONSOLE
        blr

# As a signed number. The digits wait below the stack pointer.
print_decimal:
        move t0, sp
        loadi t2, 10
        abs t3, a0
.next:  moda t1, t3, t2
        sub t0, t0, 1
        stb t1, [t0]
        diva. t3, t3, t2
        bne cr0, .next
        cmp cr0, a0, 0
        bge cr0, .write
        stbi '-', CONSOLE
.write: ldb t1, [t0]
        add t1, t1, '0'
        stb t1, CONSOLE
        add t0, t0, 1
        cmpa cr0, t0, sp
        blt cr0, .write
        b finish
