// Prints the primes below 100. Register 4 walks over the candidates, and register 5 over the multiples of one.
        .import <console.s>

PROC main 0 0
        ibload 100
        1load
        newarray
        cfset4
        cfinfostore
        ibload 2
        idxstore
candidate:
        frload4
        iftrue next
        idxload
        PENTER 3,print_int
        ibload 10
        putbyte
        cfset4
        idxload
        dec
        cfinfoload
        cfset5
        cfinfostore
        itvstore                // A step is the interval plus one.
strike: 1load
        frstore5
        cfincidx
        idxlimitcmp
        iflt strike
next:   cfset4
        cfincidx
        idxlimitcmp
        iflt candidate
        halt
