.class Flow 49

// An irreducible loop: either half may come first.
.method static twoEntries (I)I
        iconst_1, istore_1, iload_0, iconst_1, iand, ifeq second
first:  iload_1, iconst_3, imul, istore_1, iinc 0 -1, iload_0, iflt done
second: iinc 1 7, iload_0, ifgt first
done:   iload_1, ireturn

// Three blocks that all reach each other, with a long on the stack throughout.
.method static threeEntries (I)J
        iload_0, iconst_4, iadd, istore_1, ldc2_w 4294967297L
        iload_0, tableswitch 0:a 1:b 2:c 3:b default:a
a:      ldc2_w 3L, lmul, iinc 1 -1, iload_1, lookupswitch -1:done 0:done 2:c 5:c default:b
b:      lconst_1, ladd, iinc 1 -1, iload_1, ifle done
        iload_1, iconst_1, iand, ifeq a
c:      iconst_1, lshl, iinc 1 -1, iload_1, tableswitch -1:done 0:done 1:b 2:c default:a
done:   lreturn

// Two stack values trade places on each round, above a double that waits.
.method static stackAroundLoop (I)I
        ldc2_w 1000.5d, iconst_1, iconst_2, iload_0
loop:   dup, ifeq done
        iconst_1, isub, dup_x2, pop, swap, iconst_3, imul, dup2_x1, pop2, goto loop
done:   pop, isub, i2d, dadd, d2i, ireturn

// The merge has a null on one side, and the return leaves operands behind.
.method static stackAcrossBranches (I)Ljava/lang/String;
        lconst_1, ldc "kept", iload_0, iload_0, iconst_2, if_icmplt low
        iconst_4, if_icmpeq same
        ldc "high", goto join
low:    pop, aconst_null, goto join
same:   dup
join:   invokestatic java/lang/String.valueOf (Ljava/lang/Object;)Ljava/lang/String;
        invokevirtual java/lang/String.concat (Ljava/lang/String;)Ljava/lang/String;, areturn

// What is on the stack keeps its value while the local changes, even in a loop.
.method static staleLoad (I)I
        iload_0, iload_0, iconst_5, imul, iload_0, swap, istore_0
loop:   iinc 0 -3, iload_0, ifgt loop
        imul, iload_0, iadd, ireturn

.method static uninitialisedAcrossBranch (I)Ljava/lang/Object;
        new java/lang/StringBuilder, astore_1, aload_1, iload_0, ifeq empty
        ldc "text", invokespecial java/lang/StringBuilder.<init> (Ljava/lang/String;)V, aload_1, areturn
empty:  invokespecial java/lang/StringBuilder.<init> ()V, aload_1, areturn

// The handler is reached by a throw, by a jump and from the instruction above it.
.method static fallsIntoHandler (I)Ljava/lang/Object;
try:    iconst_1, iload_0, idiv, ifeq other
end:    ldc "jumped", goto caught
other:  ldc "fell"
caught: invokevirtual java/lang/Object.getClass ()Ljava/lang/Class;, areturn
        .catch java/lang/ArithmeticException try end caught

// The only back edge is an exception: the index falls until it is within bounds.
.method static handlerCoversItself (I)I
        iconst_0, istore_1, aconst_null
caught: pop, iinc 1 1, iinc 0 -1, iconst_1, newarray int, iload_0, iconst_1, iadd, iaload
end:    iload_1, iadd, ireturn
        .catch any caught end caught

// The throw also discards the operands below it.
.method static handlerBeforeRange (I)I
        goto try
caught: pop, iinc 0 10
try:    dconst_1, iload_0, iload_0, bipush 23, if_icmpgt end
        aconst_null, athrow
end:    ireturn
        .catch java/lang/NullPointerException try end caught

// Neither range holds the other, and the earlier entry wins where they overlap.
.method static overlappingRanges (I)I
a:      iconst_1, iload_0, idiv, pop
b:      iconst_1, iload_0, iconst_1, isub, idiv, pop
c:      iconst_1, iload_0, iconst_2, isub, idiv, pop
d:      iconst_0, ireturn
early:  pop, iconst_1, ireturn
late:   pop, iconst_2, ireturn
        .catch java/lang/RuntimeException b d late
        .catch java/lang/ArithmeticException a c early

// Unreachable code need not make sense, and may jump into live code or have a handler of its own.
.method static deadCode (I)I
        nop, goto live
dead:   pop2, ladd, aload 9, ifnull live
spin:   goto spin
live:   nop, iload_0, nop, ineg, ireturn
caught: athrow
        iconst_0, ireturn
        .catch any dead live caught

.method static pointlessBranches (I)I
        iload_0, iload_0, ifeq a
a:      iload_0, iconst_2, if_icmpgt b
b:      iload_0, lookupswitch default:c
c:      iload_0, tableswitch 2147483647:d default:d
d:      goto_w f
e:      iconst_1, iadd, ireturn
f:      aconst_null, ifnonnull f
        goto_w e

.method static wideLocals (I)J
        wide iload 0, wide istore 256, wide iinc 256 -32768, wide iinc 256 32767, wide iinc 0 200
        wide iload 256, iload_0, imul, wide istore 257, ldc2_w 8589934592L, wide lstore 255
        fconst_2, wide fstore 1000, ldc2_w 30.5d, wide dstore 65533, ldc_w "wide", wide astore 32768
        wide lload 255, wide iload 257, i2l, ladd
        wide fload 1000, f2d, wide dload 65533, dmul, d2l, ladd
        wide aload 32768, invokevirtual java/lang/String.length ()I, i2l, lmul, lreturn

// Each value passes through locals 0 to 3, where a long or double overwrites half of the one before.
.method static numberedLocals (I)I
        iload_0, i2l, lstore_0, lload_0, lstore_1, lload_1, lstore_2, lload_2, lstore_3, lload_3
        l2d, dstore_0, dload_0, dstore_1, dload_1, dstore_2, dload_2, dstore_3, dload_3, dconst_0, dadd
        d2f, fstore_0, fload_0, fstore_1, fload_1, fstore_2, fload_2, fstore_3, fload_3, fconst_1, fadd
        f2i, newarray long, astore_0, aload_0, astore_1, aload_1, astore_2, aload_2, astore_3, aload_3
        arraylength, ireturn

// javac always branches on these results; here they are the digits of a number.
.method static comparisonValues (FDJ)I
        fload_0, fconst_2, fcmpl, bipush 10, imul
        fload_0, fconst_2, fcmpg, iadd, bipush 10, imul
        fload_0, f2d, dload_1, dcmpl, iadd, bipush 10, imul
        fload_0, f2d, dload_1, dcmpg, iadd, bipush 10, imul
        lload_3, lconst_0, lcmp, iadd, bipush 10, imul
        // The form of each comparison that javac does not pair with this branch.
        fload_0, fconst_2, fcmpl, ifge second
        iconst_1, iadd
second: fload_0, f2d, dload_1, dcmpg, ifle done
        iconst_2, iadd
done:   ireturn
