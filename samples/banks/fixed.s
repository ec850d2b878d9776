; The bank that is always there: the start, and the way from one bank to another.
        .include "far.inc"
        .export call_far, target

        .segment "ZEROPAGE"
target: .res 2
current: .res 1                 ; The mapper cannot be read, so its bank is kept here.

        .segment "CODE"
_start: far greet
        far squares
        lda #0
        jmp EXIT

; Calls `target` in bank Y, and then maps the caller's bank in again.
call_far:
        tax
        lda current
        pha
        sty current
        sty MAPPER
        txa
        jsr through
        pla
        sta current
        sta MAPPER
        rts
through: jmp (target)

        .segment "VECTORS"
        .org $FFFC
        .word _start
