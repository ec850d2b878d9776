# Sorts signed numbers by insertion, and prints them. The loop counter counts both loops over the array.

        .include "qupls3.inc"
        .import "print.s"
        .globl _start

_start: loadi sp, 0x100000
        loada s0, numbers
        loadi t0, COUNT - 1
        move lc, t0
        loadi s1, 1
.insert:
        load a0, [s0+s1*4]
        move t0, s1
.shift: load t1, -4[s0+t0*4]
        cmp cr1, t1, a0
        ble cr1, .place
        store t1, [s0+t0*4]
        sub. t0, t0, 1
        bne cr0, .shift
.place: store a0, [s0+t0*4]
        add s1, s1, 1
        dbnz .insert

        move lc, s1
.print: load a0, [s0]
        add s0, s0, 4
        move t0, lc
        sub t0, t0, 1
        loadi a1, ' '
        cmovz a1, t0, '\n'
        bl print_decimal
        dbnz .print
        store r0, EXIT

        .data
        .balign 4
numbers:
        .4byte 31, -4, 1000000, 0, 7, -2147483648, 7, 2147483647, -90, 12
COUNT = (. - numbers) / 4
