% Console output for isa34.
        .globl print_string

% Pops the address of a zero-ended string, one byte to a word, and prints it. Keeps $3 to $7.
print_string:
        pop $1
        set $2, 0
.next:  lw $0, $1
        bne $0, $2, .print
        ret
.print: out $ch0
        set $0, 1
        add $1, $0
        j .next
