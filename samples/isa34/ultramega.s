% An interpreter of UltraMega, whose instruction is four words: an operation and the addresses A, B and D.
% The guest reads numbers up to a 0, and prints the number of ones in each.
#define
scratch = $0
guest = $1              ; Where the guest's memory M starts
counter = $2
operation = $3
a = $4                  ; M[A]
b = $5                  ; M[B]
target = $6             ; The host's address of M[D]
one = $7
#end

_start: la guest, memory, scratch
        set counter, 0
        set one, 1
fetch:  add scratch, guest, counter
        lw operation, 0(scratch)
        lw a, 1(scratch)
        lw b, 2(scratch)
        lw target, 3(scratch)
        add a, guest
        lw a, a
        add b, guest
        lw b, b
        add target, guest
        set scratch, 4
        add counter, scratch
        set scratch, 0
        .irp handler, subtract, halve, not_or, exchange, receive, send, branch
        beq operation, scratch, \handler
        add scratch, one
        .endr
        quit counter            ; 7: stop

subtract:                       ; 0: M[D] = M[A] - M[B]
        sub a, b
store:  sw a, target
        j fetch
halve:  sr a, one               ; 1: M[D] = M[A] >> 1
        j store
not_or: nor a, b                ; 2: M[D] = ~(M[A] | M[B])
        j store
exchange:                       ; 3: M[D] = M[M[A]], then M[M[A]] = M[B]
        add a, guest
        lw scratch, a
        sw scratch, target
        sw b, a
        j fetch
receive:                        ; 4: M[D] = a word from channel M[A]
        in a, a
        j store
send:   out a, b                ; 5: send M[A] to channel M[B]
        j fetch
branch: sw counter, target      ; 6: M[D] = the next address; go to M[B] if M[A] < 0
        slt a, a, 0
        bne a, one, fetch
        set counter, b
        j fetch

        .macro step operation, first, second=unused, into=unused
        .word \operation, \first - memory, \second - memory, \into - memory
        .endm

        .data
memory:
read:   step 4, plus_one, into=value
        step 0, value, plus_one, work
        step 6, work, to_stop
bit:    step 2, value, value, work      ; ~value
        step 2, work, minus_two, work   ; value & 1
        step 0, nothing, work, work
        step 0, ones, work, ones
        step 1, value, into=value
        step 0, nothing, value, work
        step 6, work, to_bit
        step 3, to_ones, nothing, work  ; Takes the count and clears it
        step 5, work, plus_one
        step 6, minus_two, to_read
stop:   step 7, unused

nothing:   .word 0
plus_one:  .word 1
minus_two: .word -2
to_read:   .word read - memory
to_bit:    .word bit - memory
to_stop:   .word stop - memory
to_ones:   .word ones - memory
value:     .word 0
ones:      .word 0
work:      .word 0
unused:    .word 0
