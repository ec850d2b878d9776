// Tells the program's own code from the large libraries that it uses.
//
// The linker guesses generously at what reflection wants of the program's own classes, since that costs little. The
// same guesses about a large library would link most of it, and much of the JDK.
import { getOrCreate, once } from "../../../support/maps.ts";
import type { Bytecode } from "../../classfile/bytecode.ts";
import type { ClassDef } from "../../classfile/model.ts";
import { packageOf } from "../classes/resolution.ts";
import type { Program } from "../closed-program.ts";
import type { Keeper } from "./keeper.ts";
import { instructionsOf } from "./reflection-data.ts";

const MAX_CLASSES_OF_SMALL_LIBRARY = 100;

/** Parts of the JDK that libraries often support as an option, and that would each add megabytes. */
const HEAVY_PART = /^(java\/(awt|rmi)|javax\/(swing|xml|naming|management|script|sql|imageio|sound)|com\/sun)\//;

export const heavyPartOf = (className: string): string | undefined => HEAVY_PART.exec(className)?.[0];

/** The start of a package name that one library is taken to own: `org/junit`, or `kotlin`. */
export function libraryOf(className: string): string {
  const first = className.indexOf("/");
  if (first < 0) return "";
  const second = className.indexOf("/", first + 1);
  const isDomain = first <= 3 && second >= 0;
  return className.slice(0, isDomain ? second : first);
}

export class Libraries {
  private readonly sizes = once(() => {
    const sizes = new Map<string, number>();
    for (const source of this.program.loader.sources.classPath) {
      for (const library of source.names().map(libraryOf)) sizes.set(library, (sizes.get(library) ?? 0) + 1);
    }
    return sizes;
  });
  private readonly calls = new Map<ClassDef, Bytecode[]>();

  constructor(
    private readonly program: Program,
    private readonly keeper: Keeper,
  ) {}

  /** True for a class of the inputs, or of a small library on the class path. */
  isOwn(type: ClassDef): boolean {
    const provenance = this.program.loader.provenanceOf(type);
    if (provenance !== "classPath") return provenance === "input";
    return (this.sizes().get(libraryOf(type.name)) ?? 0) <= MAX_CLASSES_OF_SMALL_LIBRARY;
  }

  /** True once more of the application is linked than a small library has. */
  isProgramLarge(): boolean {
    const { classes, loader } = this.program;
    return [...classes].filter((type) => loader.isApplication(type)).length > MAX_CLASSES_OF_SMALL_LIBRARY;
  }

  /**
   * True if the class, or one of its package that it creates, generates classes or calls a heavy part of the JDK that
   * is not among those `inUse`. A library loads such a class by name because it can do without.
   */
  isOptional(type: ClassDef, inUse: ReadonlySet<string>): boolean {
    const created = this.callsOf(type).flatMap((bytecode) => (bytecode.op === "new" ? bytecode.className : []));
    const helpers = this.keeper.loadAll(new Set(created.filter((name) => name.startsWith(packageOf(type)))));
    return [type, ...helpers].some((user) =>
      this.callsOf(user).some((bytecode) => {
        if (bytecode.op !== "invoke") return false;
        if (bytecode.method.name === "defineClass") return user === type;
        const part =
          bytecode.kind === "static" || bytecode.kind === "special" ? heavyPartOf(bytecode.method.owner) : "";
        return !!part && !inUse.has(part);
      }),
    );
  }

  private callsOf(type: ClassDef): Bytecode[] {
    return getOrCreate(this.calls, type, () =>
      type.methods.flatMap(instructionsOf).filter(({ op }) => op === "invoke" || op === "new"),
    );
  }
}
