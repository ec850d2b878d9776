; A register wins over a symbol of its name, and literal words ignore case.
x = 0x20
        ld a, (x)
        LD A,(X)+
        ld a, (0 + x)
        ld b, x
        ld b, 0x100
        ld y, #-1
        ld a, [SP + 2 * 3]
        get b.y
        mov a, b @ mov b, a
        jmp *
        ld a, #* * 0 + 'A'
        trap 0x1234
        sum (1 + 2) + 3
