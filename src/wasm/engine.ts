// The host's WebAssembly engine: a memory, and a table of compiled functions that work on it.
import type { FunctionWriter, Signature } from "./function.ts";
import { encodeModule, IMPORTS, MEMORY, TABLE } from "./module.ts";

type Compiled = (...args: (number | bigint)[]) => number;

// TypeScript declares these only along with the DOM.
declare const WebAssembly: {
  Memory: new (pages: { initial: number; maximum: number; shared: true }) => LinearMemory;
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

interface HostFunction {
  readonly signature: Signature;
  readonly run: (...args: number[]) => number;
}

const PAGE_BYTES = 1 << 16;

/**
 * A memory that never grows, so views of it stay valid. Undefined without WebAssembly or enough address space.
 * It is declared as shared, since V8 would take any other for gigabytes in use, and collect garbage at once.
 */
export function reserveMemory(bytes: number): LinearMemory | undefined {
  if (typeof WebAssembly === "undefined") return undefined;
  const pages = Math.ceil(bytes / PAGE_BYTES);
  try {
    return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

const INITIAL_SIZE = 64;

/** A WebAssembly table of compiled functions. */
export class CodeTable {
  readonly functions: Compiled[] = [];
  private table = newTable();

  constructor(
    private readonly memory: LinearMemory,
    private readonly hostFunctions: readonly HostFunction[] = [],
  ) {}

  /** Compiles the functions as one module, and puts each into the table at its index. */
  install(functions: readonly { readonly tableIndex: number; readonly code: FunctionWriter }[]): void {
    const { table, hostFunctions } = this;
    const bytes = encodeModule(
      functions.map(({ code }) => code),
      hostFunctions.map(({ signature }) => signature),
      this.memory.buffer.byteLength / PAGE_BYTES,
    );
    const imports = { ...hostFunctions.map(({ run }) => run), [MEMORY]: this.memory, [TABLE]: table };
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes), { [IMPORTS]: imports });
    functions.forEach(({ tableIndex }, index) => {
      while (tableIndex >= table.length) table.grow(table.length);
      table.set(tableIndex, exports[index]);
      this.functions[tableIndex] = exports[index];
    });
  }

  /** Drops all functions, so that their modules can be collected. */
  clear(): void {
    this.functions.length = 0;
    this.table = newTable();
  }
}

const newTable = (): FunctionTable => new WebAssembly.Table({ element: "anyfunc", initial: INITIAL_SIZE });
