.class Jsr 45
.field static cleanups I

.method static calledTwice (I)I
        jsr triple, iinc 0 1, jsr triple, iload_0, ireturn
triple: astore_1, iload_0, iconst_3, imul, istore_0, ret 1

// The outer subroutine calls the inner one in a loop, and once more after it.
.method static nested (I)I
        iconst_1, istore_3, jsr outer, iinc 3 5, jsr outer, iload_3, ireturn
outer:  astore_1, iload_0, istore 4
again:  jsr inner, iinc 3 1, iinc 4 -1, iload 4, ifgt again
        jsr inner, ret 1
inner:  astore_2, iload_3, iconst_3, imul, istore_3, ret 2

// Locals 2 and 3 pass through the subroutine as an int, a string, a long and a float.
.method static localsOfDifferentTypes (I)J
        bipush 7, istore_2, jsr bump, iload_2, i2l, lstore 4
        ldc "four", astore_2, jsr bump
        aload_2, invokevirtual java/lang/String.length ()I, i2l, lload 4, lmul, lstore 4
        ldc2_w 1099511627776L, lstore_2, jsr bump, lload_2, lload 4, ladd, lstore 4
        ldc 1000.5f, fstore_3, jsr bump, fload_3, f2l, lload 4, ladd
        iload_0, i2l, ladd, lreturn
bump:   astore_1, iload_0, iconst_5, imul, istore_0, ret 1

// The subroutine takes an operand from below its return address and leaves a result.
.method static operandsBelow (I)J
        ldc2_w 4294967296L, iload_0, jsr square, iconst_1, iadd, jsr square, i2l, ladd, lreturn
square: swap, dup, imul, swap, dup, astore_1, pop, ret 1

// try { if (n == 1) return -1; return 12 / (n - 2); } finally { cleanups++; if (n == 4) return 99; }
.method static asFinally (I)I
try:    iload_0, iconst_1, if_icmpne divide
        jsr clean, iconst_m1, ireturn
divide: bipush 12, iload_0, iconst_2, isub, idiv, istore_1
end:    jsr clean, iload_1, ireturn
thrown: astore_1, jsr clean, aload_1, athrow
clean:  astore_2, getstatic Jsr.cleanups I, iconst_1, iadd, putstatic Jsr.cleanups I
        iload_0, iconst_4, if_icmpne back
        bipush 99, ireturn
back:   ret 2
        .catch any try end thrown

// The handler belongs to the subroutine, and returns to whichever place called it.
.method static handlerInside (I)I
        iconst_0, istore_2, jsr divide, iinc 0 -1, iinc 2 1000, jsr divide, iload_2, ireturn
divide: astore_1
try:    bipush 60, iload_0, idiv, iload_2, iadd, istore_2
end:    ret 1
caught: pop, iload_2, iconst_3, imul, istore_2, goto end
        .catch java/lang/ArithmeticException try end caught

// One handler covers the callers and the subroutine alike.
.method static handlerAround (I)I
        iconst_0, istore_2
try:    jsr divide, iinc 0 -1, iinc 2 1000, jsr divide, iload_2, ireturn
divide: astore_1, iinc 2 1, bipush 60, iload_0, idiv, iload_2, iadd, istore_2, ret 1
caught: pop, iload_2, ineg, ireturn
        .catch any try caught caught

// As `continue` in a finally block: the subroutine is abandoned, then called anew.
.method static leavesByGoto (I)I
        iconst_0, istore_2
loop:   iinc 0 -1, iload_0, iflt done
        jsr step, iinc 2 100, goto loop
done:   jsr never, iconst_m1, ireturn
step:   astore_1, iinc 2 1, iload_0, iconst_1, iand, ifeq loop
        ret 1
never:  pop, iload_2, ireturn

// The inner subroutine may return through the outer one's address.
.method static returnsTwoLevels (I)I
        jsr outer, iinc 0 1, jsr outer, iload_0, ireturn
outer:  astore_1, jsr inner, iinc 0 100, jsr inner, iload_0, ineg, ireturn
inner:  astore_2, iload_0, iconst_2, irem, ifeq near
        ret 1
near:   ret 2

.method static wideForms (I)I
        goto_w start
double: wide astore 300, iload_0, iconst_1, ishl, istore_0, wide ret 300
start:  jsr_w double, iinc 0 1, jsr_w double, iload_0, ireturn
