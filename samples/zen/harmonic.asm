// Prints 1/1 + 1/2 + ... + 1/20 as an exact fraction. Both the sum and the printing are recursive.

.include <console.def>

_start: push    $20
        call    harmonic
        movq    %r0, sum
        push    $'/'
        mov     sum, %r0
        call    print_field
        push    $'\n'
        mov     sum + 4, %r0
        call    print_field
        hlt

// Gives in r0 the sum of the reciprocals of the numbers up to its argument, which is on the stack.
harmonic:
        mov     8(%fp), %r0
        dec     %r0
        bz      .first
        push    %r0
        call    harmonic
        mov     8(%fp), %r1
        push    %r1                     // the denominator is the high half
        push    $1
        movq    *%sp, %r1
        radd    %r1, %r0
        ret
.first: movq    one, %r0
        ret

// Prints r0 in decimal, and then the character on the stack.
print_field:
        call    print_number
        movb    8(%fp), CONSOLE_OUT
        ret

print_number:
        mov     %r0, %r1
        mod     $10, %r1
        add     $'0', %r1
        push    %r1
        div     $10, %r0
        bz      .digit
        call    print_number
.digit: movb    -4(%fp), CONSOLE_OUT
        ret

one:    .long   1, 1
sum:    .quad   0
