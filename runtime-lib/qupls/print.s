; print_hex writes r1 as 16 hex digits, then the character in r2. It changes r11 to r14.

        .include "qupls.inc"
        .globl print_hex

print_hex:
        move r11, r1
        loadi r12, 16
.digit: shr r13, r11, 30                ; a shift moves 31 bits at most
        shr r13, r13, 30
        loadi r14, 10
        jlt r13, r14, .write
        add r13, r13, r0, 'a' - '0' - 10
.write: add r13, r13, r0, '0'
        store r13, CONSOLE
        shl r11, r11, 4
        djnez r12, .digit
        store r2, CONSOLE
        ret
