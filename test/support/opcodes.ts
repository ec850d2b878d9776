const words = (text: string) => text.trim().split(/\s+/);
const prefixed = (prefixes: string, suffix: string) => [...prefixes].map((prefix) => prefix + suffix);
const numbered = (name: string) => [0, 1, 2, 3].map((local) => `${name}_${local}`);
const conditions = words("eq ne lt ge gt le");

/** The JVM's mnemonics, indexed by opcode. */
export const mnemonics: readonly string[] = [
  ...words("nop aconst_null iconst_m1 iconst_0 iconst_1 iconst_2 iconst_3 iconst_4 iconst_5 lconst_0 lconst_1"),
  ...words("fconst_0 fconst_1 fconst_2 dconst_0 dconst_1 bipush sipush ldc ldc_w ldc2_w"),
  ...["load", "store"].flatMap((access) => [
    ...prefixed("ilfda", access),
    ...prefixed("ilfda", access).flatMap(numbered),
    ...prefixed("ilfdabcs", `a${access}`),
  ]),
  ...words("pop pop2 dup dup_x1 dup_x2 dup2 dup2_x1 dup2_x2 swap"),
  ...words("add sub mul div rem neg").flatMap((operator) => prefixed("ilfd", operator)),
  ...words("shl shr ushr and or xor").flatMap((operator) => prefixed("il", operator)),
  ...words("iinc i2l i2f i2d l2i l2f l2d f2i f2l f2d d2i d2l d2f i2b i2c i2s lcmp fcmpl fcmpg dcmpl dcmpg"),
  ...conditions.map((condition) => `if${condition}`),
  ...conditions.map((condition) => `if_icmp${condition}`),
  ...words("if_acmpeq if_acmpne goto jsr ret tableswitch lookupswitch"),
  ...prefixed("ilfda", "return"),
  ...words("return getstatic putstatic getfield putfield"),
  ...words("invokevirtual invokespecial invokestatic invokeinterface invokedynamic"),
  ...words("new newarray anewarray arraylength athrow checkcast instanceof monitorenter monitorexit"),
  ...words("wide multianewarray ifnull ifnonnull goto_w jsr_w"),
];

/** Tells the instructions that name a local variable, which are those that `wide` can modify. */
export const namesLocal = (mnemonic: string) => /^([ilfda](load|store)|iinc|ret)$/.test(mnemonic);
