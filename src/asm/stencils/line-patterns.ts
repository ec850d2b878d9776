// Recognises, straight from the text, lines of a shape that nearley has parsed before.
//
// Most lines are a mnemonic with registers, short decimal numbers and punctuation, and making tokens of them costs
// more than all the rest. A line with anything else in it, or one that its stencil does not take, goes to the lexer.
import { getOrCreate } from "../../support/maps.ts";
import { type AsmToken, breakStartsOf, type Marks } from "../syntax/lexer.ts";
import type { Match, Mnemonic } from "../syntax/operands.ts";
import { plainNumber } from "./formulas.ts";
import { scratch } from "./shortcut.ts";
import type { Stencil } from "./stencil.ts";

const [TAB, NEWLINE, SPACE, ZERO] = [9, 10, 32, 48];
const ASCII = 128;
const PLAIN_WORD = /^[a-z_][a-z_\d.]*$/;
const PLAIN_MARK = /^[,()[\]{}+#-]$/;
const MAX_LETTERS = 4096;

/** What the lexer takes, or may take, as part of a word. */
const IN_WORD = Uint8Array.from({ length: ASCII }, (_, code) => Number(/[\w.$]/.test(String.fromCharCode(code))));

/** One token. A step with neither a mark nor registers is a number. */
class Step {
  mark = 0;
  /** By word number. */
  registers: (number | undefined)[] | undefined;
  operand = 0;
  sign = 1;
}

interface Pattern {
  readonly name: string;
  readonly steps: readonly Step[];
  readonly inputs: Float64Array;
  readonly stencil: Stencil;
}

export class LinePatterns {
  /** Of the line recognised last: its mnemonic, the extent of its statement, and where the next line starts. */
  name = "";
  start = 0;
  end = 0;
  next = 0;
  /** A tree of letters, whose nodes number the words. Node 0 leads nowhere, and node 1 is the root. */
  private readonly letters = new Uint16Array(MAX_LETTERS * ASCII);
  private nodes = 2;
  private readonly byMnemonic = new Map<number, Pattern[]>();
  private readonly breakStarts: Uint8Array;

  constructor(marks: Marks) {
    this.breakStarts = breakStartsOf(marks);
  }

  /** `tokens` gave the match. Does nothing unless they are all of the plain kinds. */
  learn(mnemonic: Mnemonic, match: Match, tokens: readonly AsmToken[], stencil: Stencil): void {
    const steps = tokens.map(() => new Step());
    for (const [index, { key }] of tokens.entries()) {
      if (PLAIN_MARK.test(key) && this.startsToken(key)) steps[index].mark = key.charCodeAt(0);
    }
    const isUnderstood = steps.map(({ mark }, index) => index === 0 || mark !== 0);
    const { operands } = match.candidates[0].form;
    for (const [operand, { action, start, end, parts }] of match.readings[0].entries()) {
      const { names } = operands[operand];
      const step = steps[end - 1];
      step.operand = operand;
      if (names && end === start + 1) {
        step.registers = [];
        for (const [word, value] of names.values) {
          const number = mnemonic.parsesAlike(word, tokens[start].key) ? this.numberWord(word) : 0;
          if (number !== 0) step.registers[number] = plainNumber(value);
        }
      } else if (action === "unary" && tokens[start].key === "-" && parts[1].action === "number") {
        step.sign = -1;
      } else if (action !== "number") {
        return;
      }
      const isNumberPlain = mnemonic.takesAllNumbersAlike && [..."0123456789"].every((d) => this.startsToken(d));
      if (step.mark !== 0 || (!names && !isNumberPlain)) return;
      isUnderstood[end - 1] = true;
    }
    const name = tokens[0].key;
    const number = this.numberWord(name);
    if (number === 0 || isUnderstood.includes(false) || this.breakStarts[SPACE] || this.breakStarts[TAB]) return;
    const inputs = new Float64Array(operands.length);
    getOrCreate(this.byMnemonic, number, () => []).push({ name, steps: steps.slice(1), inputs, stencil });
  }

  /** Encodes the line at `from` into `scratch`, and gives its size in units. Negative if it is not recognised. */
  encode(text: string, from: number): number {
    this.start = skipSpaces(text, from);
    const patterns = this.byMnemonic.get(this.readWord(text, this.start));
    if (!patterns) return -1;
    const afterMnemonic = this.end;
    for (const pattern of patterns) {
      this.end = afterMnemonic;
      if (!this.readOperands(text, pattern)) continue;
      this.name = pattern.name;
      return pattern.stencil(pattern.inputs, scratch, 0);
    }
    return -1;
  }

  private readOperands(text: string, { steps, inputs }: Pattern): boolean {
    for (const { mark, registers, operand, sign } of steps) {
      const at = skipSpaces(text, this.end);
      if (mark !== 0) {
        if (codeAt(text, at) !== mark) return false;
        this.end = at + 1;
        continue;
      }
      const value = registers ? registers[this.readWord(text, at)] : this.readNumber(text, at);
      if (value === undefined) return false;
      inputs[operand] = sign < 0 ? 0 - value : value;
    }
    this.next = skipSpaces(text, this.end) + 1;
    return codeAt(text, this.next - 1) === NEWLINE;
  }

  private readWord(text: string, start: number): number {
    let node = 1;
    let at = start;
    for (let code = codeAt(text, at); code < ASCII && IN_WORD[code] === 1; code = codeAt(text, ++at)) {
      node = this.letters[node * ASCII + code];
    }
    this.end = at;
    return node;
  }

  private readNumber(text: string, start: number): number | undefined {
    let value = 0;
    let at = start;
    for (let code = codeAt(text, at); code < ASCII && IN_WORD[code] === 1; code = codeAt(text, ++at)) {
      const isOctal = at > start && value === 0;
      if (code < ZERO || code > ZERO + 9 || isOctal || at === start + 9) return undefined;
      value = 10 * value + code - ZERO;
    }
    this.end = at;
    return at > start ? value : undefined;
  }

  private startsToken(text: string): boolean {
    return this.breakStarts[text.charCodeAt(0)] === 0;
  }

  /** 0 for a word that is left to the lexer. */
  private numberWord(word: string): number {
    if (!PLAIN_WORD.test(word) || !this.startsToken(word) || this.nodes + word.length > MAX_LETTERS) return 0;
    let node = 1;
    for (let at = 0; at < word.length; at++) {
      const edge = node * ASCII + word.charCodeAt(at);
      this.letters[edge] ||= this.nodes++;
      node = this.letters[edge];
    }
    return node;
  }
}

const codeAt = (text: string, at: number): number => (at < text.length ? text.charCodeAt(at) : 0);

function skipSpaces(text: string, from: number): number {
  let at = from;
  for (let code = codeAt(text, at); code === SPACE || code === TAB; code = codeAt(text, at)) at++;
  return at;
}
