; The devices of qupls-scp and qupls-copro.

        .define CONSOLE 0x7e00
        .define EXIT 0x7e08
        .define SCAN 0x7e10
        .define INVALIDATIONS 0x7e18
        .define MISS_ADDRESS 0x7f00
        .define MISS_ASID 0x7f08
        .define CONTROL 0x7f60
        .define TABLE_BASE 0x7f80
        .define ATTRIBUTES 0x7f90
        .define SECOND_TABLE 0x20       ; add to the two above

        .define TLB 0xfff40000          ; and, from there:
        .define TLB_LOW 0
        .define TLB_HIGH 8
        .define TLB_COMMAND 0x20
        .define TLB_READ 30             ; bits for build_entryno
        .define TLB_WRITE 31

; Puts the next instruction at an odd word, where qupls-copro needs and64 and storei.
        .macro odd_word
        .balign 8
        nop
        .endm
