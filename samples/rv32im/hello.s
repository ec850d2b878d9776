# Prints a greeting with the Linux write call.
        .equ    WRITE, 64
        .equ    EXIT, 93

        .text
        .globl  _start
_start:
        li      a0, 1                   # standard output
        la      a1, greeting
        la      a2, greeting_end
        sub     a2, a2, a1
        li      a7, WRITE
        ecall
        li      a0, 0
        li      a7, EXIT
        ecall

        .section .rodata
greeting:
        .ascii  "Hello from RV32IM\n"
greeting_end:
