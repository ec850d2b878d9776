; Squares eight numbers with one SIMD instruction, and prints them.
        .import <console.s>

        MOV R0 32
        MOV R6 numbers
        LLVEC R0 R6
        LRVEC R0 R6
        MOV R0 #E2              ; Eight lanes of operation 2, MUL.
        SIMD R0 R6
next:
        LD R0 R6
        JMP print_number
        MOV R0 10
        JMP print_char
        MOV R0 4
        ADD R6 R0 R6
        MOV R0 end
        CMP R6 R0
        JMPNE next
        JMP exit

numbers:
        .long 1, 2, 3, 10, 12, 100, 255, 65535
end:
