# Uses 64-bit constants that only the linker knows. Link it with wide-constants.s.

        .include "qupls3.inc"
        .import "print.s"
        .globl _start

        # Adds STEP to itself, half by half.
_start: loadi s0, %lo(STEP)
        loadi s1, %hi(STEP)
        add. s0, s0, wide(STEP)
        adc a0, s1, s1
        loadi a1, 0
        bl print_hex
        move a0, s0
        loadi a1, '\n'
        bl print_hex

        # All 64 bits of PI lie in the cache line of each comparison.
        loada s0, doubles
        loadi t0, 3
        move lc, t0
.next:  ldfd f2, [s0]
        add s0, s0, 8
        loadi a0, '='
        fcmpd cr1, f2, PI
        pne cr1, .show
        loadi a0, '<'
        blt cr1, .show
        loadi a0, '>'
.show:  stb a0, CONSOLE
        dbnz .next
        stbi '\n', CONSOLE
        store r0, EXIT

        .data
        .balign 8
doubles:
        .double 3.1415926535897927, 3.141592653589793, 3.1415926535897936
