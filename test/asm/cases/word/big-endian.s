text:   .asciz "a"
start:                      // Moves with the padded instruction.
        li $-2, %r3
        li $0xffffffff, %R15
        b start
        b outside
        .short 0x1234
        .long 0x12345678, start
        .quad -2
        .double 1
        .align 16
        b start + 2 - 2
