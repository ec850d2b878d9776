; Prints a line whose three parts come from flash, RAM and EEPROM.
        .globl  _start

; Copies the initial values of the variables to RAM. Labels in flash count words, but fload counts bytes.
_start: set     r1, data_load * 2
        set     r2, data_start
        set     r3, data_end
copy:   beq     r2, r3, main
        fload   r4, [r1]
        store   r4, [r2]
        inc     r1, 1
        inc     r2, 1
        jump    copy

; Prints the string at `address`, which the instruction `fetch` can read.
        .macro  print fetch, address
        set     r1, \address
1:      \fetch  r4, [r1]
        beq     r4, r0, 2f
        out     r4
        inc     r1, 1
        jump    1b
2:
        .endm

main:   print   fload, greeting * 2
        print   load, name
        print   eload, ending
        halt

        .rodata
        .memory flash
greeting:
        .asciz  "Hello, "

        .data
name:   .asciz  "Harvard"

        .section .eeprom, "aw"
        .memory eeprom
ending: .asciz  "!\n"
