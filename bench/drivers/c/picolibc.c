// What picolibc needs from a system: the bounds of its heap.
__asm__(".pushsection .bss\n"
        ".balign 16\n"
        ".globl __heap_start, __heap_end\n"
        "__heap_start: .space 4 << 20\n"
        "__heap_end:\n"
        ".popsection");
