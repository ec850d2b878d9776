# Makes the JIT compile big-endian memory, condition fields, carries, masks, counted loops, floats and a switch.
        .globl  _start
_start: lis     r1, stack@ha
        addi    r1, r1, stack@l
        lis     r30, data@ha
        addi    r30, r30, data@l
        li      r31, 30000
loop:   andi.   r3, r31, 3
        bl      choose
        clrlwi  r3, r31, 30
        bl      depth
        li      r9, 4
        mtctr   r9
        mr      r9, r30
copy:   lwzu    r10, 4(r9)
        stw     r10, 16(r9)
        bdnz    copy
        addic.  r31, r31, -1
        bgt     loop
        li      r0, 1
        li      r3, 0
        sc

choose: cmplwi  cr7, r3, 3
        bgtlr   cr7
        lis     r9, cases@ha
        addi    r9, r9, cases@l
        slwi    r3, r3, 2
        lwzx    r10, r9, r3
        mtctr   r10
        bctr
narrow: lbz     r4, 0(r30)
        lha     r5, 2(r30)
        extsb   r4, r4
        xor     r4, r4, r5
        stb     r4, 1(r30)
        sth     r4, 2(r30)
        blr
scale:  mullw   r4, r31, r31
        mulhwu  r5, r4, r31
        divw    r6, r4, r31
        addc    r4, r4, r5
        adde    r5, r5, r6
        subfe   r6, r6, r6
        blr
bits:   srawi   r4, r31, 3
        addze   r4, r4
        rlwimi  r4, r31, 8, 16, 23
        slw     r5, r4, r3
        cntlzw  r5, r5
        cmpw    cr1, r4, r5
        mfcr    r6
        blr
floats: lfd     f1, 40(r30)
        fadd    f1, f1, f1
        stfd    f1, 48(r30)
        blr

depth:  cmpwi   r3, 0
        beqlr
        stwu    r1, -16(r1)
        mflr    r0
        stw     r0, 20(r1)
        stmw    r30, 8(r1)
        addi    r3, r3, -1
        bl      depth
        lwz     r0, 20(r1)
        lmw     r30, 8(r1)
        mtlr    r0
        addi    r1, r1, 16
        blr

        .section .rodata
cases:  .long   narrow, scale, bits, floats
        .data
data:   .space  64
        .bss
        .space  8192
stack:  .space  16
