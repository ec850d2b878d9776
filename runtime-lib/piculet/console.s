; Console output and exit. Call with JMP. The argument is in R0; R0 to R5 and the flags are not kept.
        .text
        .globl print_char, print_text, print_number, exit

; R11 prints only when it changes, so it is cleared after each character.
print_char:
        REGCOPY R0 R11
        CLR R11
        RET

; Prints the zero-ended text at R0.
print_text:
        REGCOPY R14 R5
        CLR R2
.next:
        LDB R1 R0
        CMP R1 R2
        JMPEQ done
        REGCOPY R1 R11
        CLR R11
        INCR R0
        JMP .next

; Prints R0 as an unsigned decimal number.
print_number:
        REGCOPY R14 R5
        MOV R1 1
        MOV R2 10
.scale:
        UDIVD R0 R1 R3
        CMPD R3 R2
        JMPCC .digit
        MULD R1 R2 R1
        JMP .scale
.digit:
        UDIVD R0 R1 R3
        UMODD R0 R1 R0
        MOV R4 48
        ADD R3 R4 R11
        CLR R11
        UDIVD R1 R2 R1
        CLR R4
        CMPD R1 R4
        JMPNE .digit
done:
        JMP R5

; Ends the calling thread, and with thread 0 the run.
exit:
        FILL R15
