# Prints 12! in decimal. Both the product and its digits come from recursion.
        .macro  enter                   # saves the return address and the argument
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      a0, 8(sp)
        .endm

        .macro  leave
        lw      ra, 12(sp)
        addi    sp, sp, 16
        ret
        .endm

        .text
        .globl  _start
_start:
        li      a0, 12
        call    factorial
        call    print_number
        li      a0, '\n'
        call    print_byte
        li      a0, 0
        li      a7, 93                  # exit
        ecall

factorial:
        bnez    a0, 1f
        li      a0, 1
        ret
1:      enter
        addi    a0, a0, -1
        call    factorial
        lw      t0, 8(sp)
        mul     a0, a0, t0
        leave

print_number:
        enter
        li      t0, 10
        divu    a0, a0, t0
        beqz    a0, 1f
        call    print_number            # the digits before the last
1:      lw      a0, 8(sp)
        li      t0, 10
        remu    a0, a0, t0
        addi    a0, a0, '0'
        call    print_byte
        leave

print_byte:
        enter
        li      a0, 1                   # standard output
        addi    a1, sp, 8
        li      a2, 1
        li      a7, 64                  # write
        ecall
        leave
