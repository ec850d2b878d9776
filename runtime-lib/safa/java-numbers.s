// The JVM's operations on numbers that SAFA has no instruction for.
        .include "double.inc"

// SAFA shifts only by constants, so each bit of the count gets a shift of its own.
        .macro shift_word operation
        .irp places, 1, 2, 4, 8, 16
        own_wload 1
        ibload \places
        iand
        ifeq 1f
        \operation \places
1:
        .endr
        .endm

PROC java_ishl 2 0
        own_wload 0
        shift_word shiftl
        EXIT 1,2

PROC java_iushr 2 0
        own_wload 0
        shift_word shiftr
        EXIT 1,2

// Inverts a negative number before and after.
PROC java_ishr 2 0
        own_wload 0
        shiftr 31
        ineg
        dup
        own_wload 0
        ixor
        shift_word shiftr
        ixor
        EXIT 1,2

// Bits move from the local `from` to the local `to`.
        .macro shift_double operation, opposite, from, to
        .irp places, 1, 2, 4, 8, 16, 32
        own_wload 2
        ibload \places
        iand
        ifeq 1f
        own_wload \from
        .if \places < 32
        \opposite 32 - \places
        .endif
        own_wload \to
        \operation \places
        ior
        own_wstore \to
        own_wload \from
        \operation \places
        own_wstore \from
1:
        .endr
        load_double 0
        .endm

PROC java_lshl 3 0
        shift_double shiftl, shiftr, 1, 0
        EXIT 1,2

PROC java_lushr 3 0
        shift_double shiftr, shiftl, 0, 1
        EXIT 1,2

        .macro invert_if_negative
        own_wload 0
        ifge .done
        iinv
        swap
        iinv
        swap
.done:
        .endm

PROC java_lshr 3 0
        load_double 0
        invert_if_negative
        own_wload 2
        PENTER 3,java_lushr
        invert_if_negative
        EXIT 1,2

// With equal signs the difference cannot overflow. With others, the high words decide.
PROC java_lcmp 4 0
        own_wload 0
        own_wload 2
        dwdup
        ineqsign
        iftrue order
        pop2
        load_double 0
        load_double 2
        disub
        ibload 0                // The difference becomes a word of the same sign.
        ineq
        ior
        0load
order:  dwdup
        igt
        tbcycle3
        ilt
        isub
        EXIT 1,2

// Gives -1 for NaN.
PROC java_dcmp 4 0
        load_double 0
        load_double 2
        dgt
        load_double 0
        load_double 2
        dge
        iadd
        dec
        EXIT 1,2

// Both words convert exactly, so only their sum rounds.
PROC java_l2d 2 0
        own_wload 0
        i2d
        idwload <d4294967296>
        dmul
        own_wload 1
        iwload x80000000
        ixor
        i2d
        idwload <d2147483648>
        dadd
        dadd
        EXIT 1,2

// Rounding twice could go wrong. So beyond 53 bits, the lowest 11 are first folded into the next.
PROC java_l2f 2 0
        load_double 0
        own_wload 0
        iwload x200000
        iadd
        shiftr 22
        ifeq exact
        dup
        ihwload x7ff
        iand
        ihwload x7ff
        iadd
        ior
        iwload -x800
        iand
exact:  PENTER 3,java_l2d
        d2f
        EXIT 1,2

        .macro load_magnitude local
        own_wload \local
        iwload x7fffffff
        iand
        own_wload \local + 1
        .endm

// Pushes how often `unit` goes into the double in local 2, and leaves the rest there.
        .macro take_multiples unit
        load_double 2
        idwload \unit
        ddiv
        d2i
        dup
        i2d
        idwload \unit
        dmul
        load_double 2
        dswap
        dsub
        store_double 2
        .endm

PROC java_d2l 2 2
        load_magnitude 0
        dwdup
        store_double 2
        idwload <d9223372036854775808>
        dge
        iftrue huge
        take_multiples <d4294967296>
        take_multiples <d65536>
        shiftl 16
        load_double 2
        d2i
        ior
        own_wload 0
        ifge done
        negate_double
        goto done
huge:   idwload x7fffffffffffffff
        0load
        own_wload 0
        shiftr 31
        diadd                   // Wraps to the lowest number.
done:   EXIT 1,2

// Takes |b| times powers of two from |a|, the largest first. Every step is exact.
// Local 4 is the rest, and local 6 the multiple.
PROC java_drem 4 4
        load_magnitude 0
        store_double 4
        load_magnitude 2
        store_double 6
        load_double 4
        idwload <dinf>
        dlt
        load_double 6
        idwload 0
        dgt
        iand
        iftrue grow
        idwload <dnan>
        goto done
grow:   load_double 6
        load_double 4
        dgt
        iftrue sign
        load_double 6
        dwdup
        dadd
        dwdup
        load_double 4
        dgt
        iftrue largest
        store_double 6
        goto grow
largest:
        pop2
take:   load_double 4
        load_double 6
        dlt
        iftrue halve
        load_double 4
        load_double 6
        dsub
        store_double 4
halve:  load_double 6
        idwload <d0.5>
        dmul
        dwdup
        store_double 6
        load_magnitude 2
        dge
        iftrue take
sign:   own_wload 0
        iwload x80000000
        iand
        own_wload 4
        ior
        own_wload 5
done:   EXIT 1,2
