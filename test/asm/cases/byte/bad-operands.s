        ldd a, 1
        ld a, #256
        ld a, 65536
        mov a, 5
        mov a
        mov a, b, x
        ld a, #b
        even 3
        tiny 100
        sum 1 + 2 + 3
        ld a, #%high(1)
        jmp nowhere - nowhere + 1 / 0
        ld a, #late
late = 1000
