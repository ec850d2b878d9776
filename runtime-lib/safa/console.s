// Printing to standard output. Each procedure takes one argument, and changes frame registers 1 to 3.
        .include "double.inc"
        .import "long.s"

// The zero-ended bytes at an address.
PROC print_text 1 0
        own_wload 0
next:   dup
        bload
        dup
        ifeq done
        putbyte
        inc
        goto next
done:   pop2
        EXIT 1,2

// A signed word in decimal. The digits come out last first, and pile up on a zero.
PROC print_int 1 0
        0load
        own_wload 0
        dup
        ifge digit
        ibload '-'
        putbyte
digit:  ibload 10
        idiv
        PENTER 3,digit_character
        swap
        dup
        ifne digit
        pop
        PENTER 3,print_pile
        EXIT 1,2

// A signed double word in decimal.
PROC print_long 2 0
        0load
        load_double 0
        dwdup
        di_ifge digit
        ibload '-'
        putbyte
digit:  idwload 10
        PENTER 3,divide_long
        PENTER 3,digit_character
        swap
        pop
        tbcycle3
        dwdup
        di_ifne digit
        pop2
        PENTER 3,print_pile
        EXIT 1,2

// The remainders of a negative number are negative.
PROC digit_character 1 0
        own_wload 0
        dup
        ifge done
        ineg
done:   ibload '0'
        iadd
        EXIT 1,2

// Prints from the operand stack, down to a zero.
PROC print_pile 0 0
next:   putbyte
        dup
        ifne next
        pop
        EXIT 1,2

        .macro put_six_bits places, mark
        own_wload 0
        .if \places
        shiftr \places
        .endif
        ibload x3f
        iand
        ibload \mark
        ior
        putbyte
        .endm

// A character up to xffff, in UTF-8. Half a surrogate pair becomes a question mark.
PROC print_char 1 0
        own_wload 0
        shiftr 7
        ifne wide
        own_wload 0
        putbyte
        goto done
wide:   own_wload 0
        shiftr 11
        ifne wider
        put_six_bits 6, xc0
        goto last
wider:  own_wload 0
        shiftr 11
        ibload x1b
        ineq
        iftrue three
        ibload '?'
        putbyte
        goto done
three:  put_six_bits 12, xe0
        put_six_bits 6, x80
last:   put_six_bits 0, x80
done:   EXIT 1,2
