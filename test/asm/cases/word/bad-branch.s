start:  b start + 2
        li $1, %r16
        li 1, %r1
