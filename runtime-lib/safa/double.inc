// Macros for double words. A local is given by its number, as for own_wload.
        .macro load_double local
        own_wload \local
        own_wload \local + 1
        .endm

        .macro store_double local
        own_wstore \local + 1
        own_wstore \local
        .endm

        .macro negate_double
        0load
        0load
        dswap
        disub
        .endm
