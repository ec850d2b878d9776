// A closed program: every class, method and field that its main method can reach. `Reachability` fills it in.
import type { Code, Constant } from "../classfile/bytecode.ts";
import { argumentWords } from "../classfile/descriptor.ts";
import { Access, type ClassDef, type FieldDef, has, type MethodDef } from "../classfile/model.ts";
import type { ClassLoader } from "./classes/class-loader.ts";
import type { Hierarchy } from "./classes/hierarchy.ts";
import type { Selection } from "./classes/resolution.ts";
import type { EntryPoint } from "./entry-point.ts";
import { type EarlyInitializer, Initializers } from "./initialization/initializers.ts";
import { type Failure, failingCode } from "./unresolved-references.ts";

export interface ProxyClass {
  readonly type: ClassDef;
  /** Why the JVM would refuse to make this class, if it would. */
  readonly conflict: string | undefined;
}

/** A method of a proxy class, the declaration that its handler is shown, and the checked exceptions that may pass. */
interface ProxyMethod {
  readonly method: MethodDef;
  readonly shown: MethodDef;
  readonly exceptions: readonly string[];
}

/** The members of a class that serialisation uses. */
export interface SerialForm {
  /** Zero if the class's initialiser computes it. Its field is then among the `fields`. */
  readonly uid: bigint;
  /** The instance fields that may be in a stream, and the static ones that must be read at run time. */
  readonly fields: readonly FieldDef[];
  /** What reading calls: a record's own constructor, or one without parameters. Undefined if it has no valid one. */
  readonly creator?: MethodDef;
  readonly writers: readonly MethodDef[];
  readonly readers: readonly MethodDef[];
}

/** What the program can find and use by reflection. */
class Reflected {
  readonly fields = new Set<FieldDef>();
  /** Methods and constructors. `Linked.invoke` selects one by its position in this set. */
  readonly methods = new Set<MethodDef>();
  /** Methods and constructors that can be found and listed. Only those that are in `methods` too can be called. */
  readonly described = new Set<MethodDef>();
  readonly initializable = new Set<ClassDef>();
  /** Classes whose instances Unsafe may create without a constructor. */
  readonly allocatable = new Set<ClassDef>();
  /** The classes that object streams can describe. */
  readonly serialForms = new Map<ClassDef, SerialForm>();
  /** Those of them that an input stream can also read. */
  readonly readable = new Set<ClassDef>();
  /** Classes that must be in the image, even if no code names them. */
  readonly classes = new Set<string>();
  /** Classes that were guessed but cannot be loaded, as when a superclass is missing. */
  readonly unloadable = new Set<string>();
  /** Names that the JDK's code may look up as resources. */
  readonly resourceNames = new Set<string>();
  /** Resources of the inputs and the class path that a keep rule names. */
  readonly keptResources = new Set<string>();
  /** The providers of each service, all named with dots. */
  readonly services = new Map<string, ReadonlySet<string>>();
  /** The classes of the character sets that are added to those of the runtime library. */
  readonly charsets = new Set<string>();
  /** The package-info classes. */
  readonly packages = new Set<ClassDef>();
  /** For each annotation type, the generated class of its objects. */
  readonly annotationClasses = new Map<ClassDef, ClassDef>();
  /** By the names of their interfaces. */
  readonly proxies = new Map<string, ProxyClass>();
  /** Each passes its position here to the runtime. */
  readonly proxyMethods: ProxyMethod[] = [];
}

export class Program {
  readonly initializers: Initializers;
  /** The supertypes of each class here are here too. */
  readonly classes = new Set<ClassDef>();
  /** If `[[I` is here, so is `[I`. */
  readonly arrayClasses = new Set<string>();
  readonly instantiated = new Set<ClassDef>();
  /** Each method that can run, with the number of places that call it directly. */
  readonly methods = new Map<MethodDef, number>();
  /** The methods that stay in the image even if nothing calls them. */
  readonly kept = new Set<MethodDef>();
  /** The static fields that code may write. */
  readonly assigned = new Set<FieldDef>();
  /** Each field in use, with the number of places that use it. */
  readonly fields = new Map<FieldDef, number>();
  /** Each method that a virtual or interface call names, with what such a call can run. */
  readonly dispatched = new Map<MethodDef, Set<Selection>>();
  readonly reflected = new Reflected();
  /** The native methods that nothing implements, each with what a call of it throws. */
  readonly nativeFailures = new Map<MethodDef, Failure>();
  /** The code of each method, without what can never run. What is missing has been replaced by code that throws. */
  readonly code = new Map<MethodDef, Code>();

  constructor(
    readonly loader: ClassLoader,
    readonly hierarchy: Hierarchy,
    readonly entryPoint: EntryPoint | undefined,
  ) {
    const { foreignLibrary, initializesEarly = false } = loader.sources;
    this.initializers = new Initializers(hierarchy, !foreignLibrary, initializesEarly);
  }

  /** Undefined for a method written in assembly. */
  codeOf(method: MethodDef): Code | undefined {
    const failure = this.nativeFailures.get(method);
    if (failure) return failingCode(failure, argumentWords(method.descriptor, false));
    return this.code.get(method) ?? method.loadCode?.();
  }

  /** Undefined unless the method is a static initialiser that was evaluated, at least in part, at link time. */
  earlyInitializer(method: MethodDef): EarlyInitializer | undefined {
    const early = method.name === "<clinit>" ? this.initializers.earlyInitializerOf(method.owner) : undefined;
    return early?.method === method ? early : undefined;
  }

  /** The value of a static final field that is set at link time and that no code writes. */
  constantOf(field: FieldDef): Constant | undefined {
    return has(field, Access.final) && !this.assigned.has(field) ? this.initializers.initialValueOf(field) : undefined;
  }

  /** The method that a virtual or interface call runs, if there is only one that it can run. */
  soleTarget(method: MethodDef): MethodDef | undefined {
    const [first, second] = this.dispatched.get(method) ?? [];
    return second === undefined && typeof first !== "string" ? first : undefined;
  }
}
