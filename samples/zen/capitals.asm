// Turns text into capitals, eight characters at a time and without a branch for any of them.

.include <console.def>

.define EACH_BYTE 0x0101010101010101

_start: mov     $text, %r0
.block: movq    *%r0, %r1

        // Saturation makes each byte of r2 a 0 for a small letter, and 32 for anything else.
        movq    %r1, %r2
        vsubb   $('a' * EACH_BYTE), %r2
        vsubbu  $(('z' - 'a') * EACH_BYTE), %r2
        vmulbu  $-1, %r2
        vshrb   $7, %r2
        vshlb   $5, %r2

        vsubb   $(32 * EACH_BYTE), %r1
        vaddb   %r2, %r1
        movq    %r1, *%r0
        add     $8, %r0
        cmp     $text_end, %r0
        bgt     .block                  // text_end > r0

        mov     $text, %r0
.print: movb    *%r0, CONSOLE_OUT
        inc     %r0
        cmp     $text_end, %r0
        bnz     .print
        hlt

text:   .ascii  "From a to z: {8 at once}, `SIMD` style.\n"
text_end:
