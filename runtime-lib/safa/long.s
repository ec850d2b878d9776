// Multiplication and division of double words, which SAFA lacks.
        .include "double.inc"

// Adds the product of two halfwords, 16 places up, to the double word on the stack.
        .macro add_middle_product first, second
        own_wload \first
        own_wload \second
        imul
        dup
        shiftr 16
        swap
        shiftl 16
        diadd
        .endm

// a, b -> a * b. Locals 4 to 7 are the halves of the two low words.
PROC multiply_long 4 4
        own_wload 1
        hwsplit
        store_double 4
        own_wload 3
        hwsplit
        store_double 6
        own_wload 0             // The high word of the sum.
        own_wload 3
        imul
        own_wload 1
        own_wload 2
        imul
        iadd
        own_wload 4
        own_wload 6
        imul
        iadd
        own_wload 5             // Its low word.
        own_wload 7
        imul
        add_middle_product 4, 7
        add_middle_product 5, 6
        EXIT 1,2

        .macro negate_if_below_zero
        ifge .done
        negate_double
.done:
        .endm

// a, b -> quotient, remainder, signed as by idiv. b is not 0.
// The bits of |a| leave local 4 at the top, as those of the quotient enter at the bottom.
PROC divide_long 4 5
        load_double 0
        own_wload 0
        negate_if_below_zero
        store_double 4
        load_double 2
        own_wload 2
        negate_if_below_zero
        store_double 6
        ibload 64
        own_wstore 8
        idwload 0               // The remainder stays on the stack.
bit:    dwdup
        diadd
        own_wload 4
        shiftr 31
        ior
        load_double 4
        dwdup
        diadd
        store_double 4
        dwdup
        load_double 6
        disub
        di_iflt next
        load_double 6
        disub
        own_wload 5
        inc
        own_wstore 5
next:   own_wload 8
        dec
        dup
        own_wstore 8
        ifne bit
        own_wload 0
        negate_if_below_zero
        load_double 4
        own_wload 0
        own_wload 2
        ixor
        negate_if_below_zero
        dswap
        EXIT 1,2
