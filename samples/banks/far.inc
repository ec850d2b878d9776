PUTCHAR = $FFEE
EXIT    = $FFF9
MAPPER  = $8000

; Calls a routine in any bank, with its argument in A. It changes X and Y.
        .macro far routine
        ldx #<routine
        stx target
        ldx #>routine
        stx target+1
        ldy #.bank(routine)
        jsr call_far
        .endmacro
