// What JaSa's code calls: failed checks, arrays and strings. An array is its length, then its elements.
        .import "console.s"
        .import "java-numbers.s"

// A failed check jumps to one of these. Nothing can be caught, so the run ends.
        .macro failure label, class
        .globl \label
        \label:
        iwload .name
        goto throw
        .rodata
.name:  .asciz "\class\n"
        .text
        .endm

        failure java_null, NullPointerException
        failure java_bad_index, ArrayIndexOutOfBoundsException
        failure java_negative_size, NegativeArraySizeException
        failure java_zero_divisor, "ArithmeticException: / by zero"

throw:  iwload uncaught
        PENTER 3,java_report
        PENTER 3,java_report
        1load
        haltwith

PROC java_report 1 0
next:   own_wload 0
        bload
        dup
        ifeq done
        errbyte
        own_wload 0
        inc
        own_wstore 0
        goto next
done:   pop
        EXIT 1,2

// length, element size -> array. Four more elements make room for the length.
PROC java_new_array 2 0
        own_wload 0
        ibload 4
        iadd
        own_wload 1
        newarray
        pop2
        dup
        own_wload 0
        wstore
        EXIT 1,2

// address of the lengths, their number, size of the innermost elements -> array
PROC java_new_arrays 3 1
        own_wload 0
        wload
        own_wload 1
        dec
        ifne outer
        own_wload 2
        PENTER 3,java_new_array
        goto done
outer:  dup
        own_wstore 3            // The rows that are still to be made.
        ibload 4
        PENTER 3,java_new_array
row:    own_wload 3
        ifeq done
        dup
        own_wload 3
        shiftl 2
        iadd
        own_wload 0
        ibload 4
        iadd
        own_wload 1
        dec
        own_wload 2
        PENTER 3,java_new_arrays
        wstore
        own_wload 3
        dec
        own_wstore 3
        goto row
done:   EXIT 1,2

// A string is an array of UTF-8 bytes.
PROC java_print_string 1 1
        own_wload 0
        ifne some
        iwload null_text
        PENTER 3,print_text
        goto done
some:   own_wload 0
        ibload 4
        iadd
        dup
        own_wload 0
        wload
        iadd
        own_wstore 1            // The end.
next:   dup
        own_wload 1
        ige
        iftrue end
        dup
        bload
        putbyte
        inc
        goto next
end:    pop
done:   EXIT 1,2

PROC java_print_boolean 1 0
        iwload false_text
        own_wload 0
        ifeq print
        pop
        iwload true_text
print:  PENTER 3,print_text
        EXIT 1,2

        .rodata
uncaught:
        .asciz "Exception in thread \"main\" java.lang."
null_text:
        .asciz "null"
true_text:
        .asciz "true"
false_text:
        .asciz "false"
