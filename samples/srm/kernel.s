; A kernel that serves system calls and counts hardware interrupts, under a user program that cannot get past it.
; Try: isaforge run -t srm kernel.s --interrupt 500 --interrupt 900
        .include "srm.inc"
        .import "console.s"
        .equ CALL_PRINT, 0
        .equ CALL_QUIT, 1

        ldi t0, system_call
        std t0, [zr, S_INT]
        ldi t0, tick
        std t0, [zr, H_INT]
        bst sr, SR_INTERRUPTS
        ldi ir, user
        sysret                  ; The saved mode is still 0, so this leaves kernel mode.

; a1 picks the service, and a0 is its argument.
system_call:
        jnz a1, .quit
        push rp
        jal rp, print_string
        pop rp
        sysret
.quit:  ldd a0, [zr, ticks]
        jal rp, print_number
        ldi a0, tally
        jal rp, print_string
        std zr, [zr, EXIT]

; May run between any two instructions, so it keeps every register.
tick:   push t0
        ldd t0, [zr, ticks]
        inc t0, t0
        std t0, [zr, ticks]
        pop t0
        sysret

user:   bst sr, SR_KERNEL       ; Both of these are ignored in user mode.
        std zr, [zr, S_INT]
        ldi a0, locked
        jz sr, .report
        ldi a0, unlocked
.report:
        ldi a1, CALL_PRINT
        syscall
        ldi s0, 1000
.work:  dec s0, s0
        jnz s0, .work
        ldi a1, CALL_QUIT
        syscall

        .data
        .align 4
ticks:    .long 0
locked:   .asciz "user mode cannot touch sr or the vectors\n"
unlocked: .asciz "user mode took over\n"
tally:    .asciz " interrupts\n"
