; Addresses, all within reach of zr: stb a0, [zr, CONSOLE]
.equ S_INT, 0
.equ H_INT, 4
.equ CONSOLE, -8
.equ EXIT, -16
.equ CONSOLE_ERROR, -24
.equ INTERRUPT_LINE, -32

; Bit numbers in sr: bst sr, SR_INTERRUPTS
.equ SR_KERNEL, 0
.equ SR_SAVED, 1
.equ SR_INTERRUPTS, 2
.equ SR_QUAD, 3
