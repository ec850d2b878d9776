// Prints a greeting with one system hook.

.include <hook.def>
.include <stdio.def>

_start: mov     $STDOUT, %r0
        mov     $greeting, %r1
        mov     $(greeting_end - greeting), %r2
        hook    $FWRITE
        hlt

greeting:
        .ascii  "Hello from the Wizard Pseudo Machine\n"
greeting_end:
