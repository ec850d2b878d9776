        .org 0x200
back:   jmp near        ; Short only while the next one stays short.
        jmp far
        .space 125
near:   jz back
        jz near
        .space 130
far:    jnz far
        ld a, small     ; Forward constants choose too.
        ld a, large
        ld a, end - far
end:
small = 255
large = small + 1
