start:  add $1, $2, $3
        set $1, 63          % A comment.
        go :start
        set $0, value
        .byte 0x1fff
        .short 0x2001
        .data
        .ascii "A"
value:  .word -1, 0x200000001
        .long -2, start
        .quad 0x400000003
        .unit 7
        .fill 1, 2, 5
