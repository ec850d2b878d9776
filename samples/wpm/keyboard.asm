// Copies its input in capitals. All the work is done in the handler of the keyboard interrupt.

.include <stdio.def>

.define KEYBOARD_VECTOR 0

_start: mov     $on_key, KEYBOARD_VECTOR
.idle:  mov     input_ended, %r1
        cmp     $0, %r1
        bz      .idle
        hlt

// An interrupt saves neither registers nor flags.
on_key: push    %r0
        smsw    %r0
        push    %r0

        inb     $STDIN
        cmp     $-1, %r0
        bnz     .key
        mov     $1, input_ended
        jmp     .done
.key:   cmp     $'a', %r0
        bgt     .echo                   // 'a' > key
        cmp     $'z', %r0
        blt     .echo                   // 'z' < key
        sub     $('a' - 'A'), %r0
.echo:  outb    %r0, $STDOUT

.done:  pop     %r0
        lmsw    %r0
        pop     %r0
        iret

input_ended:
        .long   0
