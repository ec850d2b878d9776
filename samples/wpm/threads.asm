// Four threads add up the numbers from 1 to 1000, a quarter each, in one total that a lock guards.

.include <stdio.def>
.import "print.asm"

.define WORKERS 4
.define SHARE   250

_start: mov     $0, %r1
.spawn: thr     worker                  // it gets a copy of r1
        add     $SHARE, %r1
        cmp     $(WORKERS * SHARE), %r1
        bnz     .spawn

.wait:  mov     finished, %r0
        cmp     $WORKERS, %r0
        bnz     .wait
        mov     total, %r1
        call    print_number
        outb    $'\n', $STDOUT
        hlt

// Adds the SHARE numbers that follow r1.
worker: mov     $SHARE, %r3
        mov     $total, %r2
.next:  inc     %r1
        call    add_locked
        dec     %r3
        bnz     .next
        mov     $1, %r1
        mov     $finished, %r2
        call    add_locked
        hlt

// Adds r1 to the word at r2.
add_locked:
        cmpswap lock, $1
        mov     *%r2, %r0
        add     %r1, %r0
        mov     %r0, *%r2
        mov     $0, lock
        ret

lock:     .long 0
total:    .long 0
finished: .long 0
