% Prints fib(29), fib(48) and fib(49). The last is the largest that a signed word holds.
#define
result = $0
count = $1
following = $2
one = $3
zero = $4
#end

:_start
        .irp n, 29, 48, 49
        set count, \n
        TRAP 5, count           pass the argument
        TRAP 3, fibonacci
        TRAP 6, result
        TRAP 2, $ch1            print it
        .endr
        TRAP 0, zero

% Replaces n on the value stack by fib(n).
:fibonacci
        pop count
        set result, 0
        set following, 1
        set one, b1
        set zero, 0
.step:  beq count, zero, .done
        add following, following, result
        sub result, following, result
        sub count, one
        j .step
.done:  push result
        ret
