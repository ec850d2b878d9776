// The names of the directives.
import grammar from "../../generated/assembly-grammar.json" with { type: "json" };
import { literalsOf } from "../../support/grammar.ts";
import { INTEGER_DIRECTIVES } from "../forms/form.ts";

const setOf = (names: string): ReadonlySet<string> => new Set(names.trim().split(/\s+/));

/** These take their tokens as they stand, with no rule in the grammar. */
export const OWN_SYNTAX = [
  ".bits",
  ".pack",
  ".octa",
  ".func",
  ".struct",
  ".instance",
  ".times",
  ".scope",
  ".endscope",
  ".file",
  ".loc",
] as const;

/** The conditions whose operands are text, as the arguments of a macro are. */
export const TEXT_CONDITIONS = setOf(".ifb .ifnb .ifc .ifnc");

export const DIRECTIVES: ReadonlySet<string> = new Set([
  ...literalsOf(grammar.rules).filter((literal) => literal.startsWith(".")),
  ...OWN_SYNTAX,
  ...TEXT_CONDITIONS,
]);

export const CONDITIONS: ReadonlySet<string> = new Set([...DIRECTIVES].filter((name) => name.startsWith(".if")));

/** The grammar parses one of their items at a time. */
export const LISTS = setOf(`
  .ascii .asciz .string .string8 .string16 .string32 .string64 .utf16 .utf32 .float .single .double .uleb128 .sleb128`);

export const BLOCK_OPENERS: ReadonlyMap<string, string> = new Map([
  [".endm", ".macro"],
  [".endr", ".rept"],
  [".endstruct", ".struct"],
]);

/** They change no contents: notes for other tools, the visibility of symbols in shared libraries, and page layout. */
const IGNORED = setOf(`
  .ident .option .attribute .gnu_attribute .addrsig .addrsig_sym .variant_cc .loc_mark_labels
  .stabs .stabn .stabd .hidden .internal .protected .list .nolist .title .sbttl .psize .eject .noaltmacro`);

const isCallFrameNote = (key: string) => /^\.cfi_\w+$/.test(key);

export const isIgnored = (key: string): boolean => IGNORED.has(key) || isCallFrameNote(key);

/** Directives of GNU as that we lack, each with what to write in its place. */
export const UNSUPPORTED: ReadonlyMap<string, string> = new Map([
  [".subsection", "use a section of another name, such as '.text.1'"],
  [".eqv", "use '.equiv', or '.func' for an expression that is worked out at each use"],
  [".weakref", "declare the symbol with '.weak'"],
  [".altmacro", "write a parameter as '\\name'"],
  [".insn", "add the instruction to the description, or give its bits as data"],
  [".reloc", "write the value as an expression, which the linker works out"],
  [".symver", "there are no shared libraries"],
]);

export const isDirective = (key: string): boolean =>
  DIRECTIVES.has(key) || INTEGER_DIRECTIVES.has(key) || BLOCK_OPENERS.has(key) || isIgnored(key);

/** This list must never grow, since programs are free to use all other names. */
const RESERVED = setOf(`
  .2byte .4byte .8byte .align .ascii .asciz .assert .attribute .balign .bits .bss .byte .comm .data .define .double
  .else .elseif .endif .endm .endr .endscope .endstruct .equ .error .exitm .extern .file .fill .float .func .global
  .globl .half .hidden .ident .if .ifdef .ifndef .import .incbin .include .instance .irp .lcomm .loc .local .long
  .ltorg .macro .octa .once .option .org .p2align .pack .pool .quad .rept .rodata .scope .section .set .short .size
  .skip .space .string .struct .text .times .type .unit .utf16 .utf32 .warning .weak .word .zero`);

/** Any other directive gives way to a mnemonic, a decoder mode, a macro or a label that has its name. */
export const isReserved = (key: string): boolean => RESERVED.has(key) || isCallFrameNote(key);
