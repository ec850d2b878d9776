        .globl start
        .weak hook
start:  jmp outside     ; Unknown until linking: the last form.
        jz outside
        jmp start
        call outside + 2
        call hook
        ld a, table + 1
        point table
        even outside
hook:   nop
        .data
        .byte 0
table:  .short start, .Lend, outside - *, 2 * outside - other, .Lend - table
.Lend:
