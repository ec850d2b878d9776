# What the C programs need from assembly: an entry point and the system calls.
        .text
        .globl  _start, read, write
_start:
        lw      a0, (sp)                # argc
        addi    a1, sp, 4               # argv
        call    main
        li      a7, 94                  # exit_group, with the result of main
        ecall

read:
        li      a7, 63
        ecall
        ret

write:
        li      a7, 64
        ecall
        ret
