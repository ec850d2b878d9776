# Makes the JIT compile what compilers emit: loops, calls, recursion, a switch, and memory of every width.
        .globl  _start
_start: la      sp, stack
        la      s1, data
        li      s0, 40000
loop:   andi    a0, s0, 3
        call    choose
        andi    a0, s0, 3
        call    depth
        la      t0, mix
        jalr    t0
        li      t0, 4
        mv      t1, s1
copy:   lw      t2, 0(t1)
        sw      t2, 16(t1)
        addi    t1, t1, 4
        addi    t0, t0, -1
        bnez    t0, copy
        li      t0, 5000
        bgeu    s0, t0, early
        call    late
early:  addi    s0, s0, -1
        bgtz    s0, loop
        li      a0, 1
        la      a1, text
        li      a2, 3
        li      a7, 64
        ecall
        li      a0, 0
        li      a7, 93
        ecall

choose: li      t0, 3
        bltu    t0, a0, 4f
        la      t0, cases
        slli    a0, a0, 2
        add     t0, t0, a0
        lw      t0, 0(t0)
        jr      t0
byte:   lb      t1, 0(s1)
        lbu     t2, 1(s1)
        xor     t1, t1, s0
        sb      t1, 1(s1)
        ret
half:   lh      t1, 2(s1)
        lhu     t2, 4(s1)
        or      t1, t1, t2
        sh      t1, 2(s1)
        ret
scale:  mul     t1, s0, s0
        mulh    t2, t1, s0
        mulhu   t2, t1, t2
        div     t2, t2, s0
        remu    a1, t1, s0
4:      ret
tail:   j       mix

depth:  beqz    a0, 1f
        addi    sp, sp, -16
        sw      ra, 12(sp)
        sw      s0, 8(sp)
        mv      s0, a0
        addi    a0, a0, -1
        call    depth
        add     a0, a0, s0
        lw      s0, 8(sp)
        lw      ra, 12(sp)
        addi    sp, sp, 16
1:      ret

mix:    sll     t1, a1, s0
        srl     t2, t1, s0
        srai    t1, t1, 3
        slli    t2, t2, 16
        srli    t2, t2, 16
        slt     t3, t1, t2
        sltiu   t4, t1, 1
        sub     a1, t3, t4
        and     a1, a1, t2
        not     a1, a1
        blt     t1, t2, 1f
        neg     a1, a1
1:      ret

# Becomes hot only after its caller has been compiled.
late:   la      t0, count
        lw      t1, 0(t0)
        addi    t1, t1, 1
        sw      t1, 0(t0)
        ret

        .section .rodata
cases:  .word   byte, half, scale, tail
text:   .ascii  "ok\n"
        .data
count:  .word   0
data:   .space  64
        .bss
        .space  8192
stack:
