# The constants of wide.s.

        .globl STEP, PI
STEP = 0x0123456789abcdef
PI = 0x400921fb54442d18
