; Each routine writes r1 and then the character in r2, and changes r1 to r5.

        .globl print_number, print_hex

; Unsigned, in decimal.
print_number:
        move r3, sp
.divide: remu r4, r1, 10
        divu r1, r1, 10
        push sp, r4
        bne r1, r0, .divide
.write: pop sp, r4
        add r4, r4, '0'
        csrrw r0, console, r4
        bne sp, r3, .write
        csrrw r0, console, r2
        ret

; The lowest r3 digits, in hex. The character 0 is not written.
print_hex:
        asl r3, r3, 2
.digit: sub r3, r3, 4
        lsr_and r4, r1, r3, 15
        sltu r5, r4, 10
        cmovnz r5, r5, '0', 'a' - 10
        add r4, r4, r5
        csrrw r0, console, r4
        bne r3, r0, .digit
        pred r2, t
        csrrw r0, console, r2
        ret
