// The library's public types. This file imports nothing, so no internal type can reach the declarations.

/** A file in memory. Its path is for messages, and for finding what it includes. Text is taken as UTF-8. */
export interface InputFile {
  readonly path: string;
  readonly contents: string | Uint8Array;
  /** A Java image's debug file. */
  readonly debug?: Uint8Array;
}

/** The path of a file to read, or a file in memory. */
export type Input = string | InputFile;

/** Nothing is written to disk. An output can be the input of another call. */
export interface OutputFile extends InputFile {
  readonly contents: Uint8Array;
}

export interface Note {
  readonly message: string;
  readonly file?: string;
  /** From 1. */
  readonly line?: number;
  /** From 1, in UTF-16 code units. */
  readonly column?: number;
}

export interface Diagnostic extends Note {
  readonly severity: "error" | "warning";
  readonly notes: readonly Note[];
}

export interface Target {
  readonly name: string;
  /** `assemble` takes a described target, and `transpile` a Java one. */
  readonly kind: "described" | "java";
}

export interface AssembleOptions {
  /** The name of a built-in processor, or a description. */
  readonly target: Input;
  /** Constants to set first. A string is an expression. */
  readonly defines?: Readonly<Record<string, number | bigint | string>>;
  /** Further folders in which to look for included and imported files. */
  readonly includeFolders?: readonly string[];
  /** Also makes a listing, which is slower. */
  readonly listing?: boolean;
}

export interface AssembleResult {
  /** An ELF object. */
  readonly output: OutputFile;
  readonly listing?: string;
  readonly warnings: readonly Diagnostic[];
}

export type Format = "elf" | "bin" | "ihex" | "ihex-word" | "srec" | "memh" | "memb" | "coe" | "mif" | "logisim" | "c";

export interface LinkOptions {
  /** The output's path. By default that of the first object, with the format's extension. */
  readonly path?: string;
  /** By default the one that the extension of `path` stands for, or else `elf`. */
  readonly format?: Format;
  /** A symbol or an address; `_start` by default. */
  readonly entry?: string | number | bigint;
  /** Where code starts. */
  readonly base?: number | bigint;
  /** A layout file. */
  readonly layout?: Input;
  /** The width of a word in a memory file. */
  readonly wordBits?: number;
  /** What fills each address in the gaps of a memory file. */
  readonly fill?: number | bigint;
  /** The address of a memory file's first word. */
  readonly imageStart?: number | bigint;
}

export interface LinkResult {
  readonly output: OutputFile;
  /** A memory file holds one memory. These are the files of any others that have contents. */
  readonly otherMemories: readonly OutputFile[];
  /** Where each section and symbol went, as text. */
  readonly map: string;
  readonly warnings: readonly Diagnostic[];
}

export interface TranspileOptions {
  /** `doja` by default. */
  readonly target?: "doja" | "axt" | "jimg";
  /** The output's path. By default that of the first input, with the image's extension. */
  readonly path?: string;
  /** By default the jar's Main-Class, or the only class with a main method. */
  readonly mainClass?: string;
  /** Jars and folders from which to take the classes that are needed. */
  readonly classPath?: readonly string[];
  /** The JDK whose library to link. By default JAVA_HOME, then the `java` on PATH. */
  readonly jdk?: string;
  /** Classes for reflection to find. A final `*` matches many. */
  readonly keep?: readonly string[];
  /** Fails if library code needs a class or native method that is missing. */
  readonly strict?: boolean;
  /** For DOJA; 2 by default. */
  readonly optimization?: 0 | 1 | 2 | 3;
  /** For DOJA: a configuration file in place of the default. */
  readonly config?: Input;
}

export interface TranspileResult {
  /** The image, with its `debug` file. */
  readonly output: OutputFile;
  readonly warnings: readonly Diagnostic[];
}

/** How to read a program. */
export interface ProgramOptions {
  /** A built-in processor or a description, where the file does not name it. */
  readonly target?: Input;
  /** For a described processor: where code starts, or a raw image lies. */
  readonly base?: number | bigint;
  /** For DOJA: a configuration file in place of the default. */
  readonly config?: Input;
}

export interface RunOptions extends ProgramOptions {
  /** Standard input; empty by default. */
  readonly stdin?: string | Uint8Array;
  /** The most instructions to run: a billion by default, or `Infinity`. */
  readonly maxSteps?: number;
  /** Lets the program read, change and delete the files in this folder. Without it there are none. */
  readonly folder?: string;
  /** For Java: the arguments of `main`. */
  readonly args?: readonly string[];
  /** For Java: from 4 KiB to 1 GiB; 256 MiB by default. */
  readonly heapBytes?: number;
  /** For Java: decides how threads interleave; 0 by default. */
  readonly seed?: number;
}

export type Ending =
  /** The status is from 0 to 255, as a process would give it. */
  | { readonly kind: "exit"; readonly status: number }
  /** `maxSteps` was reached. */
  | { readonly kind: "limit" }
  /** The program did what no correct one does. */
  | { readonly kind: "fault"; readonly message: string; readonly notes: readonly string[] };

export interface RunResult {
  readonly ending: Ending;
  /** Read as UTF-8. */
  readonly stdout: string;
  readonly stderr: string;
  /** For output that is not text. */
  readonly stdoutBytes: Uint8Array;
  readonly instructions: number;
  readonly warnings: readonly Diagnostic[];
}

export interface DisassembleResult {
  readonly text: string;
  readonly warnings: readonly Diagnostic[];
}
