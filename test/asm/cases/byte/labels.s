first:  jmp .done
1:      jmp 1f
1:      jmp 1b
.done:  jmp .Lshared
second: jmp .done
.Lshared:
        jmp first.done
.done:  nop
        .set count, 1
        .byte count
        .set count, count + 1
        .byte count, later
        .equ later, 9
        .define FLAG (1 << 3)
        .define FLAG 8
        .byte FLAG | 1
