@ Makes the JIT compile flags, conditions, shifted operands, lists of registers, literals and a switch.
        .globl  _start
_start: ldr     sp, =stack
        ldr     r5, =data
        ldr     r4, =40000
loop:   and     r0, r4, #3
        bl      choose
        and     r0, r4, #3
        bl      depth
        ldr     r3, =mix
        mov     lr, pc
        mov     pc, r3
        mov     r1, r5
        add     r2, r5, #16
copy:   ldr     r3, [r1], #4
        str     r3, [r1, #12]
        cmp     r1, r2
        bne     copy
        subs    r4, r4, #1
        bgt     loop
        mov     r0, #0
        mov     r7, #1
        swi     0

choose: cmp     r0, #3
        ldrls   pc, [pc, r0, lsl #2]
        mov     pc, lr
        .word   byte, half, scale, mix
byte:   ldrb    r1, [r5, r0]
        ldrsb   r2, [r5, #1]
        eor     r1, r1, r2, ror #7
        strb    r1, [r5, #1]
        mov     pc, lr
half:   ldrh    r1, [r5, #2]
        ldrsh   r2, [r5, #4]
        orr     r1, r1, r2, asr #2
        strh    r1, [r5, #2]
        mov     pc, lr
scale:  mla     r1, r4, r4, r0
        umull   r2, r3, r1, r4
        smlal   r2, r3, r1, r4
        adds    r2, r2, r1
        adc     r3, r3, #0
        rsbs    r2, r2, #0
        sbcs    r3, r3, r1
        movlt   r3, #0
        mov     pc, lr

depth:  stmfd   sp!, {r4, lr}
        movs    r4, r0
        ldmeqfd sp!, {r4, pc}
        sub     r0, r0, #1
        bl      depth
        add     r0, r0, r4
        ldmfd   sp!, {r4, pc}

mix:    movs    r1, r4, lsr #1
        mvncs   r1, r1, lsl r0
        tst     r1, #4
        bicne   r1, r1, #0xff00
        cmn     r1, #1
        addhi   r1, r1, r1, lsr r0
        cmp     r1, r4
        cmpge   r0, #2
        strle   r1, [r5, #8]
        mov     pc, lr
        .ltorg

        .data
data:   .space  64
        .bss
        .space  8192
stack:
