        .macro inner value:req
        ld a, #\value
        .endm
        .byte 999
