        .include "inner.inc"
        .macro outer value
        inner \value + 1
        .endm
        outer 255
        outer 1, 2
        outer vaule=1
        inner
        .macro outer
        .endm
        .exitm
        .rept 2
