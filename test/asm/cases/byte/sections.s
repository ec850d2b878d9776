        .section .vectors, "ax"
        nop
        .balign 4
        .balign 8, 0x55
        .org 0xfff8
reset:  .short reset
        .space 0xfffe - *, 0xff
        .short 0xaa55
        .assert * == 0x10000, "the vectors end the memory"
        .section .rodata.str1.1, "aMS", %progbits, 1
        .string "é"
        .bss
buffer: .zero 1000
        .lcomm count, 2
        .comm shared, 4, 4
        .section .note.GNU-stack, "", %progbits
        .text
block:  .space 8 - (end - body), 1
body:   jmp end
end:    .size block, end - block
        .type block, %function
        .warning "sections are laid out"
