% Reads n, and prints fib(n) after the plain recursion.
_start: in $ch1
        call fib
        out $ch1
        set $0, 0
        quit $0

% $0 = fib($0)
fib:    set $1, 2
        slt $2, $0, $1
        set $1, 1
        bne $2, $1, .split
        ret
.split: sub $0, $1
        push $0
        call fib
        pop $2
        push $0
        set $1, 1
        sub $0, $2, $1
        call fib
        pop $1
        add $0, $1
        ret
