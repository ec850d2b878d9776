        .byte 0x2000
        .data
        .word 0x400000000
        add $0, $0, $0
        .space 257
