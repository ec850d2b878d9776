// The habits of real programs: what stays compiled, and that both engines still agree.
import { describe, expect, test } from "vitest";
import { processorOf } from "../support/engines.ts";
import { assembleText, targetNamed } from "../support/isa.ts";
import { bothIsa } from "./support.ts";

function started(target, text, hotAfter = 2) {
  const both = bothIsa(targetNamed(target).isa, assembleText(target, text).executable, { hotAfter });
  const { machine } = both.compiled;
  return { both, machine, jit: processorOf(machine).jit };
}

const EXIT = "li a7, 93; ecall";
const PIECES = [5000, 1, 777, 20_011];

describe("stores do not bail", () => {
  test.each([
    ["to a page that is partly loaded", ".data; v: .word 0"],
    ["to zeroed data on such a page", ".data; .word 1; .bss; .space 70; v: .space 4"],
    ["to a variable in the midst of the code", "j _start; v: .word 0; j _start"],
  ])("%s", (_, variable) => {
    const { both, jit } = started(
      "rv32im",
      `_start: la s0, v; li s1, 3000
      again:  .rept 8; sw s1, 0(s0); li a0, 2; 1: addi a0, a0, -1; bnez a0, 1b; .endr
              addi s1, s1, -1; bnez s1, again
              lw a0, 0(s0); ${EXIT}
              ${variable}`,
    );
    both.run(20_000);
    const { bails } = jit;
    expect(both.run(100_000)).toEqual({ kind: "limit" });
    expect(jit.bails).toBe(bails);
    expect(both.run(100_000)).toEqual({ kind: "exit", status: 1 });
    expect(both.share).toBeGreaterThan(0.95);
  });
});

test("a store to a constant address is checked again once code runs there", () => {
  const { both } = started(
    "rv32im",
    `_start: li s1, 0
    again:  slli t0, s1, 20; li t1, 0x00050513; or t0, t0, t1     # addi a0, a0, s1
            lui t1, %hi(made); sw t0, %lo(made)(t1)
            addi s1, s1, 1
            li t0, 200; bltu s1, t0, again
            call made
            li t0, 203; bltu s1, t0, again
            ${EXIT}
            .data
    made:   nop; ret`,
  );
  expect(both.runInPieces(10_000, PIECES)).toEqual({ kind: "exit", status: (199 + 200 + 201 + 202) % 256 });
});

test("overwriting one function leaves the others compiled", () => {
  const { both, machine } = started(
    "rv32im",
    `_start: li s1, 100
    1:      call one; call other; addi s1, s1, -1; bnez s1, 1b
            la t0, one; lw t1, spare; sw t1, 0(t0)
    after:  ${EXIT}
    one:    addi a0, a0, 1; ret
    other:  addi a1, a1, 1; ret
    spare:  addi a0, a0, 2`,
  );
  const { symbols } = machine.executable;
  const isCompiled = (name) =>
    processorOf(machine).slotAt(Number(symbols.find((each) => each.name === name).value)).entry !== undefined;
  both.run(900);
  expect([isCompiled("one"), isCompiled("other")]).toEqual([true, true]);
  expect(both.run(1000)).toEqual({ kind: "exit", status: 100 });
  expect([isCompiled("one"), isCompiled("other")]).toEqual([false, true]);
});

describe("code that patches itself", () => {
  test.each([
    ["an immediate", "m6502", "go: lda #1\n adc $10\n sta $10\n stx go+1\n inx\n jmp go"],
    ["an address", "m6502", "go: sta $3000\n adc #7\n inc go+1\n bne go\n lda go+2\n eor #1\n sta go+2\n jmp go"],
    ["a branch", "m6502", "go: inx\n txa\n and #1\n sta skip+1\nskip: bpl *+2\n iny\n clc\n bcc go"],
    [
      "a whole word",
      "rv32im",
      "la s0, it; lw s1, it; 1: addi s2, s2, 1; slli t0, s2, 20; or t0, t0, s1; sw t0, (s0); it: addi a0, a0, 0; j 1b",
    ],
  ])("stays compiled when it changes %s", (_, target, text) => {
    const { both, machine } = started(target, text, 10);
    both.runInPieces(100_000, PIECES);
    const before = machine.compiledInstructions;
    both.run(50_000);
    expect(machine.compiledInstructions - before).toBeGreaterThan(49_000);
  });

  test("adds up what it wrote", () => {
    const { both } = started("m6502", "ldx #200\n lda #0\ngo: stx it+1\n clc\nit: adc #0\n dex\n bne go\n jsr $fff9");
    expect(both.runInPieces(5000)).toEqual({ kind: "exit", status: ((200 * 201) / 2) % 256 });
  });

  test("notices when more than the operand changes", () => {
    const { both } = started(
      "rv32im",
      `_start: la s0, it; lw s1, it; li s2, 100
      1:      slli t0, s2, 20; or t0, t0, s1; sw t0, (s0)
      it:     addi a0, a0, 0
              addi s2, s2, -1
              li t0, 20; bne s2, t0, 2f; lw s1, spare
      2:      bnez s2, 1b
              sub a0, a0, a1; ${EXIT}
      spare:  addi a1, a1, 0`,
    );
    expect(both.runInPieces(5000)).toEqual({ kind: "exit", status: (5050 - 2 * 210) % 256 });
  });

  test("shows the operand that it has when it faults", () => {
    const { both } = started(
      "rv32im",
      `_start: la s0, it; lw s1, it; li s2, 0; la s3, back
      back:   addi s2, s2, 1; sltiu t0, s2, 50; xori t0, t0, 1; slli t0, t0, 21
              andi t1, s2, 1; slli t1, t1, 20; or t0, t0, t1; or t0, t0, s1; sw t0, (s0)
      it:     jalr zero, 0(s3)`,
    );
    expect(both.run(5000).message).toMatch(/^'jalr zero, 2\(s3\)' .*misaligned/);
  });
});

describe("calls", () => {
  test("nest more deeply than the host's stack allows", () => {
    const { both } = started(
      "rv32im",
      `_start: li a0, 50000; call depth; ${EXIT}
      depth:  beqz a0, 1f
              addi sp, sp, -4; sw ra, (sp); addi a0, a0, -1; call depth
              lw ra, (sp); addi sp, sp, 4; addi a0, a0, 3
      1:      ret`,
    );
    expect(both.run(1_000_000)).toEqual({ kind: "exit", status: 150_000 % 256 });
    expect(both.share).toBeGreaterThan(0.9);
  });

  test.each([
    ["never return", "1: addi a0, a0, 1; jal 2f; 2: addi a1, a1, 1; jal 1b"],
    ["return elsewhere", "1: call skip; addi a0, a0, 1; addi a1, a1, 1; j 1b; skip: addi ra, ra, 4; ret"],
    [
      "return past their caller",
      "1: call outer; addi a0, a0, 1; j 1b; outer: mv s0, ra; call inner; inner: nop; jr s0",
    ],
    ["take turns", "la s0, 2f; 1: addi a0, a0, 1; jalr s0, s0; j 1b; 2: addi a1, a1, 2; jalr s0, s0; j 2b"],
  ])("that %s stay compiled", (_, text) => {
    const { both } = started("rv32im", text);
    expect(both.runInPieces(300_000, [250_000, 1, 777]).kind).toBe("limit");
    expect(both.share).toBeGreaterThan(0.95);
  });
});

test("threaded code finds its handlers, and also one that it meets late", () => {
  const handler = (number) => `h${number}: addi a0, a0, ${number}; lw t0, (s0); addi s0, s0, 4; jr t0`;
  const { both } = started(
    "rv32im",
    `_start: li s1, 500
    again:  addi s1, s1, -1; la s0, program; bnez s1, h0; la s0, last; j h0
            ${[0, 1, 2, 3, 4, 5].map(handler).join("\n")}
    done:   ${EXIT}
    program: .word h1, h2, h1, h3, h1, h4, h2, h3, h2, h4, h4, again
    last:   .word h1, h5, done`,
  );
  expect(both.runInPieces(50_000, PIECES)).toEqual({ kind: "exit", status: (499 * 27 + 6) % 256 });
  expect(both.share).toBeGreaterThan(0.9);
});

test("a pointer that a loop steps out of the flat part of memory reads what is there", { tags: "slow" }, () => {
  const { both } = started(
    "rv32im",
    `_start: li t0, 0xf0000000; li t1, 5; sw t1, (t0)
            li s0, 0xe4000000; li s1, 0xfd000000
    1:      lw t0, (s0); add a0, a0, t0; addi s0, s0, 1024; bne s0, s1, 1b
            ${EXIT}`,
  );
  expect(both.run(2_000_000)).toEqual({ kind: "exit", status: 5 });
});

test("flags that a loop does not store are right at every stop, and after loads that are not aligned", () => {
  const { both } = started(
    "armv4",
    `_start: adr r0, words
            mov r1, #0
    1:      and r2, r1, #0x41
            cmp r2, #0x41
            moveq r2, #1
            movne r2, #4
            ldr r3, [r0, r2]
            adds r4, r4, r3
            add r1, r1, #1
            cmp r1, #0x10000
            blt 1b
    words:  .word 0x81020304, 0x75060708`,
    20,
  );
  both.runInPieces(20_000, [97, 101, 500]);
  expect(both.share).toBeGreaterThan(0.5);
});

test("a register is stored if only the path for an address that is not aligned reads it", () => {
  const { both } = started(
    "armv4",
    `_start: adr r7, words
            mov r0, r7
    1:      ldr r3, [r0]
            tst r0, #3
            bne 2f
    3:      add r1, r1, #1
            mov r5, r1
            tst r1, #0xff
            mov r0, r7
            addeq r0, r0, #1
            b 1b
    2:      add r6, r6, r5
            mov r0, r7
            b 1b
    words:  .word 1`,
    20,
  );
  both.run(30_000);
  expect(both.share).toBeGreaterThan(0.6);
});
