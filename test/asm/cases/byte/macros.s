        .macro wait times:req, what=nop
        ld a, #\times
.again: \what
        jnz .again
        .endm

        .macro bytes first, rest:vararg
        .byte \first
        .if \first == 0
        .exitm
        .endif
        bytes \rest
        .endm

        .macro entry name
\name\()_\@: .asciz "\name"
        .endm

main:   wait 3
        wait 4, "jz .again"     ; This one is the caller's label.
.again: WAIT what=nop times=5
        bytes 1, 0, 2
        entry hi
        .irp r, a, y
        mov \r, b
        .endr
        .rept 2
1:      jmp 1b
        .endr
        .ifdef nothing
        not even ( assembly
        .elseif 2 > 1
        .byte 2
        .else
        .error "not taken"
        .endif
