// The host's WebAssembly engine: a memory, and a table of compiled functions that work on it.
import type { FunctionWriter, Signature } from "./function.ts";
import { encodeModule, IMPORTS, MEMORY, TABLE } from "./module.ts";

export type Compiled = (...args: number[]) => number;

// TypeScript declares these only along with the DOM.
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number }) => LinearMemory;
  Table: new (size: { element: "anyfunc"; initial: number }) => FunctionTable;
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object, imports: object) => { readonly exports: Record<string, Compiled> };
};

export interface LinearMemory {
  readonly buffer: ArrayBuffer;
}

interface FunctionTable {
  readonly length: number;
  grow(count: number): void;
  set(index: number, value: Compiled): void;
}

export interface HostFunction {
  readonly signature: Signature;
  readonly run: (...args: number[]) => number;
}

const PAGE_BYTES = 1 << 16;

/** It never grows, so views of it stay valid. Undefined if the host has no WebAssembly, or not so much address space. */
export function reserveMemory(bytes: number): LinearMemory | undefined {
  if (typeof WebAssembly === "undefined") return undefined;
  const pages = Math.ceil(bytes / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

const FIRST_SLOTS = 64;

/** Slot 0 is never used, so that 0 can mean none. */
export class CodeTable {
  /** By slot. */
  readonly functions: Compiled[] = [];
  private table = newTable();

  constructor(
    private readonly memory: LinearMemory,
    private readonly hostFunctions: readonly HostFunction[] = [],
  ) {}

  /** Compiles the functions as one module, and puts each in its slot. */
  install(functions: readonly { readonly slot: number; readonly code: FunctionWriter }[]): void {
    const { table, hostFunctions } = this;
    const bytes = encodeModule(
      functions.map(({ code }) => code),
      hostFunctions.map(({ signature }) => signature),
    );
    const imports = { ...hostFunctions.map(({ run }) => run), [MEMORY]: this.memory, [TABLE]: table };
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { [IMPORTS]: imports });
    functions.forEach(({ slot }, index) => {
      while (slot >= table.length) table.grow(table.length);
      table.set(slot, exports[index]);
      this.functions[slot] = exports[index];
    });
  }

  /** Lets go of all modules. */
  clear(): void {
    this.functions.length = 0;
    this.table = newTable();
  }
}

const newTable = (): FunctionTable => new WebAssembly.Table({ element: "anyfunc", initial: FIRST_SLOTS });
