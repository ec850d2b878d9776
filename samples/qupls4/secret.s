; The other half of constant.s.

        .globl KEY, scrambled
KEY = 0xfedc_ba98_7654_3210

        .data
scrambled: .quad 0x0123_4567_89ab_cdef ^ 0x1111_0000_2222_0000
