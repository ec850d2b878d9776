.class Raw 49
.field z Z
.field b B
.field c C
.field s S
.field static sz Z
.field static sb B
.field static sc C
.field static ss S

.method <init> ()V
  aload_0, invokespecial java/lang/Object.<init> ()V, return

// Each of these stores into element 1 and reads it straight back, which must not yield the int that was stored.
.method static booleanElement ([ZI)I
  aload_0, iconst_1, dup2, iload_1, bastore, baload, ireturn

.method static byteElement ([BI)I
  aload_0, iconst_1, dup2, iload_1, bastore, baload, aload_0, iconst_2, baload, iadd, ireturn

.method static charElement ([CI)I
  aload_0, iconst_1, dup2, iload_1, castore, caload, aload_0, iconst_0, caload, iadd, ireturn

.method static shortElement ([SI)I
  aload_0, iconst_1, dup2, iload_1, sastore, saload, aload_0, iconst_2, saload, iadd, ireturn

.method static constantIntoBooleans ()I
  iconst_1, newarray boolean, iconst_0, dup2, bipush 6, bastore, baload, ireturn

.method static asBoolean (I)Z
  iload_0, ireturn

.method static returnedBoolean (I)I
  iload_0, invokestatic Raw.asBoolean (I)Z, ireturn

.method static asByte (I)B
  iload_0, ireturn

.method static asChar (I)C
  iload_0, ireturn

.method static asShort (I)S
  iload_0, ireturn

.method static constantAsByte ()B
  sipush 384, ireturn

// Nothing narrows an argument, so the callee's own conversion is not redundant.
.method static passedAsByte (I)I
  iload_0, invokestatic Raw.convert (B)I, ireturn

.method static convert (B)I
  iload_0, i2b, ireturn

.method static fields (LRaw;I)[I
  iconst_4, newarray int
  dup, iconst_0, aload_0, dup, iload_1, putfield Raw.z Z, getfield Raw.z Z, iastore
  dup, iconst_1, aload_0, dup, iload_1, putfield Raw.b B, getfield Raw.b B, iastore
  dup, iconst_2, aload_0, dup, iload_1, putfield Raw.c C, getfield Raw.c C, iastore
  dup, iconst_3, aload_0, dup, iload_1, putfield Raw.s S, getfield Raw.s S, iastore
  areturn

.method static statics (I)[I
  iconst_4, newarray int
  dup, iconst_0, iload_0, putstatic Raw.sz Z, getstatic Raw.sz Z, iastore
  dup, iconst_1, iload_0, putstatic Raw.sb B, getstatic Raw.sb B, iastore
  dup, iconst_2, iload_0, putstatic Raw.sc C, getstatic Raw.sc C, iastore
  dup, iconst_3, iload_0, putstatic Raw.ss S, getstatic Raw.ss S, iastore
  areturn
