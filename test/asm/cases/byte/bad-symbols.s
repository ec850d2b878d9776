twice:  nop
twice:  nop
        jmp 1b
        jmp 2f
.loop:  jmp .lop
        .define ONE 1
        .define ONE 2
        .if ONF
        .endif
        .if * - twice > 2
        .endif
        .if twice
        .endif
p = q + 1
q = p + 1
        .globl sum
sum = outside * 2
