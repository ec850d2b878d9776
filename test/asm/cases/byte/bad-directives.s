        .bite 1
        .byte 1, 256
        .byte 1,, 2
        .quad 0x10000000000000000
        .byte 09
        .ascii "open
        .ascii "\q"
        .float 1e39
        .align 3
        .org 0x10000
        .space -1
        .set x1 5
        .include "absent.s"
        .endif
        .endm
        .bss
        .byte 1
        nop
        .assert 1 == 2, "one is two"
        .if 1
