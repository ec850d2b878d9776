// Checks a `window` declaration.
import { hex } from "../../support/bytes.ts";
import { inputError } from "../../support/diagnostics.ts";
import { constantOf, integerIn } from "../check/constants.ts";
import { bindingOf } from "../check/expressions.ts";
import type { MemoryBinding, Scope } from "../check/scope.ts";
import type { DeclarationOf, Expr } from "../parse/syntax.ts";
import type { Memory, Window } from "../state.ts";
import { readProperties } from "./state.ts";

const MAX_WINDOWS = 256;
const MAX_WINDOW_UNITS = 1 << 20;
const MAX_BANKS = 1 << 24;

/** What the description has declared before the window. */
interface Earlier {
  readonly globals: Scope;
  readonly memories: readonly Memory[];
  readonly windows: readonly Window[];
  readonly registers: readonly unknown[];
}

export function buildWindow({ name, properties }: DeclarationOf<"window">, earlier: Earlier): Window {
  const { globals, memories, windows, registers } = earlier;
  if (windows.length === MAX_WINDOWS) throw inputError(name, `a description has at most ${MAX_WINDOWS} windows`);
  const given = readProperties("window", properties, ["in", "at", "size", "shows", "bank"], []);
  const required = (property: string, what: string) => {
    const value = given.get(property);
    if (!value) throw inputError(name, `'${name.text}' needs '${property} ${what}'`);
    return value;
  };
  const [at, shows] = [required("at", "ADDRESS"), required("shows", "MEMORY")];
  const size = integerIn(required("size", "UNITS"), globals, 1, MAX_WINDOW_UNITS, "the size of a window");
  const [within, first] = [given.get("in"), given.get("bank")];
  const shown = memoryNamed(shows, globals);
  const [memory, store] = [within ? memoryNamed(within, globals).memory : memories[0], shown.memory];
  checkStore(memory, store, windows, shows);

  const start = constantOf(at, globals);
  const end = start + BigInt(size);
  if (start < 0n || end > memory.size) {
    throw inputError(at.span, `the window does not fit in '${memory.name}', which ends at ${hex(memory.size - 1n)}`);
  }
  const other = windows.find((each) => each.memory === memory && each.start < end && start < each.end);
  if (other) throw inputError(at.span, `'${name.text}' overlaps the window '${other.register.name}'`);
  const banks = Number(store.size / BigInt(size));
  if (banks < 1 || banks > MAX_BANKS) {
    throw inputError(shows.span, `'${store.name}' must hold from 1 to ${MAX_BANKS} banks of this size, not ${banks}`);
  }

  shown.isShown = true;
  const register = {
    name: name.text,
    index: registers.length,
    width: (banks - 1).toString(2).length,
    initial: BigInt(first ? integerIn(first, globals, 0, banks - 1, "the bank") : 0),
    shared: true,
    window: windows.length,
  };
  return { register, memory, start, end, size, store, banks };
}

function memoryNamed(expr: Expr, scope: Scope): MemoryBinding {
  const binding = bindingOf(expr, scope);
  if (binding?.kind !== "memory") throw inputError(expr.span, "expected the name of a memory that is declared above");
  return binding;
}

function checkStore(memory: Memory, store: Memory, windows: readonly Window[], { span }: Expr): void {
  if (store.index === 0) throw inputError(span, "a window cannot show the code memory");
  if (store === memory || windows.some((each) => each.memory === store || each.store === memory)) {
    throw inputError(span, "a memory cannot both have windows and be shown in one");
  }
  if (store.unitBits !== memory.unitBits || (store.unitBits > 8 && store.endian !== memory.endian)) {
    throw inputError(span, `'${store.name}' must have the units of '${memory.name}', in the same byte order`);
  }
}
