; Runs a thread that sees only eight bytes of memory, at its address 0, and prints what it leaves there.
        .import <console.s>

        MOV R0 35
        GEN R0 R0 R6            ; A segment table
        BIND R6 R6
        CLR R0
        USEG R0 R0 R1           ; with one entry.
        MOV R0 1
        MOV R1 segment
        USEG R0 R1 R1
        MOV R0 table
        STRD R6 R0

        MOV R0 guest
        MOV R1 settings
        NTHR R0 R1 R0
        JOIN R0
        MOV R0 shared
        LDD R0 R0
        JMP print_number
        MOV R0 10
        JMP print_char
        JMP exit

guest:
        CLR R0
        LDD R1 R0
        ADDD R1 R1 R1
        STRD R1 R0
        MOV R0 8
        STRD R0 R0              ; Outside the segment, so this only sets the fault bit.
guest_end:                      ; Leaving its range ends a thread.

segment:
        D 0                     ; Virtual address
        D shared                ; Physical address
        D 8                     ; Length
        D 0                     ; Entry
settings:
        B 0                     ; Permissions
        D 0                     ; Privacy key
table:
        D 0
        D guest                 ; First and last address of its code
        D guest_end - 1
        D root                  ; Top folder
root:
        '/'
        B 0
shared:
        D 21
