import { expect, test } from "vitest";
import { defaultConfig, operationNamed } from "../../../src/doja/isa/config.ts";
import { createDecoder, encodeInstruction, immediateRange } from "../../../src/doja/isa/encoding.ts";

const decode = createDecoder(defaultConfig);
const instruction = (mnemonic, fields) => {
  return {
    operation: operationNamed(defaultConfig, mnemonic),
    immediate: 0,
    offset: 0,
    port: 0,
    keep: false,
    ...fields,
  };
};

// Each word is written field by field from figure 6.7 and appendix A of the thesis.
test.each([
  ["nop", {}, "00 0 0000000 000000 0 00000 00"],
  ["add", { offset: 3, port: 1 }, "00 0 0000001 000000 0 00011 01"],
  ["add_i", { immediate: -1, offset: 2, keep: true }, "00 0 1111011 111111 1 00010 00"],
  ["getfieldh_i", { immediate: 16, keep: true }, "00 0 1110100 010000 1 00000 00"],
  ["putfield_i", { immediate: 63 }, "00 0 1110110 111111 0 00000 00"],
  ["read", { immediate: -32, offset: 31, port: 2 }, "00 0 1010001 100000 0 11111 10"],
  ["write", { immediate: 31 }, "00 0 1010011 011111 0 00000 00"],
  ["invoke_fs_i", { immediate: 5 }, "00 0 1111000 000101 0 00000 00"],
  ["inv_virt_i", { immediate: 13, offset: 2 }, "00 0 1110011 001101 0 00010 00"],
  ["imm", { immediate: 6144 }, "01 0 00000000000000 00000 00"],
  ["imm", { immediate: 0 }, "01 0 10100000000000 00000 00"],
  ["imm", { immediate: 103, offset: 1, port: 1 }, "01 0 10100001100111 00001 01"],
  ["imm", { immediate: -2048 }, "01 0 10000000000000 00000 00"],
  ["imm", { immediate: 14335 }, "01 0 01111111111111 00000 00"],
  ["goto", { immediate: -42 }, "10 0 111111111111111010110"],
  ["goto", { immediate: 1048575 }, "10 0 011111111111111111111"],
  ["brl", { immediate: 39 }, "11 0 000 000000000000100111"],
  ["brle", { immediate: -3 }, "11 0 001 111111111111111101"],
  ["brg", { immediate: 3 }, "11 0 010 000000000000000011"],
  ["brge", { immediate: 3 }, "11 0 011 000000000000000011"],
  ["brne", { immediate: -131072 }, "11 0 100 100000000000000000"],
  ["breq", { immediate: 131071 }, "11 0 101 011111111111111111"],
])("%s %j is %s", (mnemonic, fields, bits) => {
  const word = Number.parseInt(bits.replaceAll(" ", ""), 2);
  expect(encodeInstruction(instruction(mnemonic, fields))).toBe(word);
  expect(decode(word)).toEqual(instruction(mnemonic, fields));
});

// Appendix A in the order of funct7, with return_fs_i at the one code that it leaves free.
const BY_FUNCT7 = `
  nop add sub cmp mul div rem neg and or xor shl shra shrl ladd lsub
  lcmp lmul ldiv lrem lneg land lor lxor lshl lshra lshrl i2l l2i i2b i2s i2c
  fadd fsub fcmp fmul fdiv fneg dadd dsub dcmp dmul ddiv dneg f2d f2i f2l d2f
  d2i d2l i2f i2d l2f l2d alloc_obj getfieldh
  getfield getfield64 getarrayh getarray8 getarray16 getarray16u getarray getarray64
  putfield putfield64 putarray8 putarray16 putarray putarray64 getsize getcti
  phywrite phyread lockobj flushref invalidateref arraycopy1 arraycopy2 fwd
  fwd64 read read64 write write64 writer writer64 inv_static
  inv_virt inv_interface return_tm const32 const64 instanceof invoke_fs return_fs
  load32 load64 store32 store64 push32 push64 pop32 pop64
  inv_scheduler binv_scheduler monitorenter monitorexit cgra_init cgra_run cgra_push32 cgra_push64
  cgra_pull32 cgra_pull64 inv_static_i inv_virt_i getfieldh_i getfield_i putfield_i push32_i
  invoke_fs_i return_fs_i readpush32 add_i cgra_pullh send_again send_again64 breakpoint`;

test("all 128 R-type codes are as in the thesis", () => {
  const decoded = Array.from({ length: 128 }, (_, funct7) => decode(funct7 << 14).operation.mnemonic);
  expect(decoded).toEqual(BY_FUNCT7.trim().split(/\s+/));
});

test("disc and disc64 are nop", () => {
  expect(["disc", "disc64"].map((mnemonic) => encodeInstruction(instruction(mnemonic)))).toEqual([0, 0]);
});

test.each([
  ["the reserved bit", 0x204000],
  ["an immediate for add", 0x004100],
  ["a receiver for write", 0x14c004],
  ["branch condition 110", 0xd80003],
])("a word with %s is no instruction", (_, word) => {
  expect(decode(word)).toBeUndefined();
});

test("imm reaches from -2048 to 14335", () => {
  expect(immediateRange(instruction("imm").operation)).toEqual({ min: -2048, max: 14335 });
});
