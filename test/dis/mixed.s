! For test/isa/everything.isa: short and long forms, data in code, and a second memory.
        .globl _start, table
        .weak hook
        .equ LIMIT, 99
_start: add r1, #LIMIT
again:  least r1, [r2+-3]
        jeq again
        jhs 1f
        j far
1:      add r3, #table + 2
        count r2, %high(table << 20)
        j hook
        .unit 0x1fff
note:   .asciz "a \"quoted\" line\n"
        .space 200
far:    nop
        j 1b
        .unit 0x141f, 0x10    ! A far jump with its unused bits set

        .data
table:  .unit 1, -1, far, 0x2aaaaaaaa
        .space 9, 7
        .ascii "wide text"
        .bss
buffer: .space 30
end:
