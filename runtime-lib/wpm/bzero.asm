// bzero clears r1 bytes from the address in r0 on. It changes no register and no flag.

.include <hook.def>
.globl bzero

bzero:
        hook    $BZERO
        ret
