// Sorts twelve words by insertion, through a frame register, and prints them.
        .import <console.s>

// The parameter is the array's descriptor. Local 3 is the next place to insert from.
PROC sort 3 4
        SAVEFRM 4,x34
        ibload x24
        loadnextfrm
        cfset4
        cfinfostore
        1load
insert: dup
        own_wstore 3
        idxstore
        idxlimitcmp
        ifge done
        frload4                 // The word to insert stays on the stack.
compare:
        idxload
        ifeq place
        dup
        cfdecidx
        frload4
        ige
        iftrue found
        frload4
        cfincidx
        frstore4
        cfdecidx
        goto compare
found:  cfincidx
place:  frstore4
        own_wload 3
        inc
        goto insert
done:   RESTOREFRM 4,x34
        EXIT 1,2

PROC main 0 0
        iwload descriptor
        frinfoload
        cfset4
        cfinfostore
        cfinfoload
        PENTER 3,sort
print:  frload4
        PENTER 3,print_int
        ibload 10
        putbyte
        cfset4
        cfincidx
        idxlimitcmp
        iflt print
        halt

        .data
descriptor:
        .word numbers, 12 << 16, 4 << 8
numbers:
        .word 31, -4, 159, 26, 5, -358, 97, 9, 323, 84, 26, 0
