// The library's public types. This file imports nothing, so no internal type can reach the declarations.

/** A file in memory. Its path is for messages, and for finding what it includes. Text is taken as UTF-8. */
export interface InputFile {
  readonly path: string;
  readonly contents: string | Uint8Array;
  /** A Java image's debug file. */
  readonly debug?: Uint8Array;
  /** An AXT image's Methods.json. Only an image with another class library needs it. */
  readonly methodNames?: Uint8Array;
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
  /** Lines that show a difference. */
  readonly details?: readonly string[];
  readonly notes: readonly Note[];
}

export interface Target {
  readonly name: string;
  /** `assemble` takes a described target. `transpile` takes a Java one, or `safa`. */
  readonly kind: "described" | "java";
}

export interface BuildOptions {
  /** Also lists the files that are read from disk. */
  readonly dependencies?: boolean;
}

export interface BuildResult {
  readonly output: OutputFile;
  readonly dependencies?: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

interface DwarfOptions {
  /** Gives the executable DWARF line tables, for gdb and addr2line. An object passes this on to its executable. */
  readonly dwarf?: boolean;
  /** The same, in this version of DWARF rather than 5. */
  readonly dwarfVersion?: 4 | 5;
}

export interface AssembleOptions extends BuildOptions, DwarfOptions {
  /** The name of a built-in processor, or a description. */
  readonly target: Input;
  /** Constants to set first. A string is an expression. */
  readonly defines?: Readonly<Record<string, number | bigint | string>>;
  /** Further folders in which to look for included and imported files. */
  readonly includeFolders?: readonly string[];
  /** Also makes a listing, which is slower. */
  readonly listing?: boolean;
}

/** The output is an ELF object. */
export interface AssembleResult extends BuildResult {
  readonly listing?: string;
}

export interface ArchiveOptions extends BuildOptions {
  /** The archive's path. By default that of the first object, with the extension `.a`. */
  readonly path?: string;
}

// biome-ignore format: one line for each kind
export type Format =
  | "elf" | "bin" | "ihex" | "ihex-word" | "srec" | "memh" | "memb" | "coe" | "mif" | "logisim" | "c"
  | "hexlines" | "binlines" | "hack" | "hexstr" | "binstr" | "hexlist" | "declist" | "hexdump" | "bindump";

export interface OutputOptions extends BuildOptions {
  /** The output's path. By default that of the first input, with the format's extension. */
  readonly path?: string;
  /** By default the processor's own. `link` first tries the one that the extension of `path` stands for. */
  readonly format?: Format;
  /** The width of a word in a memory file. */
  readonly wordBits?: number;
  /** What fills each address in the gaps of a memory file. */
  readonly fill?: number | bigint;
  /** The address of a memory file's first word. */
  readonly imageStart?: number | bigint;
  /** Fails if the image has more bytes than this. */
  readonly maxSize?: number;
}

export interface LinkOptions extends OutputOptions, DwarfOptions {
  /** A symbol or an address; `_start` by default. */
  readonly entry?: string | number | bigint;
  /** Where code starts. */
  readonly base?: number | bigint;
  /** Shares each word of a memory file among files of this many bits. All but the lowest are in `otherMemories`. */
  readonly laneBits?: number;
  /** Writes a memory file for each bank of the layout. All but the first are in `otherMemories`. */
  readonly splitBanks?: boolean;
  /** A layout file. */
  readonly layout?: Input;
  /** Archives to search after the inputs. A string such as `m` stands for `libm.a` in one of `libraryFolders`. */
  readonly libraries?: readonly Input[];
  readonly libraryFolders?: readonly string[];
  /** Removes the sections that the program does not use. */
  readonly gcSections?: boolean;
  /** Symbols that count as used: they are taken from archives, and their sections are not removed. */
  readonly keepSymbols?: readonly string[];
}

export interface LinkResult extends BuildResult {
  /** A memory file holds one memory. These are the files of any others that have contents. */
  readonly otherMemories: readonly OutputFile[];
  /** Where each section and symbol went, as text. */
  readonly map: string;
}

export interface BuildProgramOptions extends AssembleOptions, LinkOptions {
  /** Chooses forms for the final address of every label, in any section or file. The description gives the default. */
  readonly shortest?: boolean;
}

/** The listing shows the addresses and units of the linked program. */
export interface BuildProgramResult extends AssembleResult, LinkResult {}

/** How to link Java classes. */
export interface ClassOptions {
  /** By default the jar's Main-Class, or the only class with a main method. */
  readonly mainClass?: string;
  /** Jars and folders from which to take the classes that are needed. */
  readonly classPath?: readonly string[];
  /** For AXT: a class library in place of ours and the JDK's. */
  readonly bootClassPath?: readonly string[];
  /** The JDK whose library to link. By default JAVA_HOME, then the `java` on PATH. */
  readonly jdk?: string;
  /** Classes for reflection to find, or other keep rules. A final `*` matches many. */
  readonly keep?: readonly string[];
  /** A file with such a rule on each line. */
  readonly keepFile?: Input;
  /** Fails if library code needs a class or native method that is missing. */
  readonly strict?: boolean;
  /** Warns of each such thing, and not only of those that the program will probably come to. */
  readonly listMissing?: boolean;
  /** Only DOJA optimises. It is 2 by default, but 0 for `debug`. */
  readonly optimization?: 0 | 1 | 2 | 3;
  /** For DOJA: a configuration file in place of the default. */
  readonly config?: Input;
}

export interface TranspileOptions extends ClassOptions, OutputOptions {
  /** `doja` by default. */
  readonly target?: "doja" | "axt" | "jimg" | "mjava" | "safa";
  /** Keeps every method of the inputs. No main method is needed. */
  readonly keepAll?: boolean;
  /** Also gives the image as assembly. */
  readonly assembly?: boolean;
  /** Also gives the calls that bring this class into the image. */
  readonly why?: string;
  /** For DOJA: called with a method's IR after each pass. The text is for people, and may change. */
  readonly dumpIr?: (method: string, pass: string, text: string) => void;
  /** For DOJA: the most threads to compile on. The result is the same for any number. */
  readonly jobs?: number;
}

/** The output is the image, with its `debug` file. */
export interface TranspileResult extends BuildResult {
  /** The paths are relative. */
  readonly assembly?: readonly OutputFile[];
  readonly why?: readonly string[];
  /** What `transpile --stats` writes. SAFA has none. */
  readonly statistics?: Readonly<Record<string, unknown>>;
}

/** How to read a program. */
export interface ProgramOptions {
  /** A built-in processor or a description, where the file does not name it. */
  readonly target?: Input;
  /** For a described processor: where code starts, or a raw image lies. */
  readonly base?: number | bigint;
  /** The `wordBits` that a memory file was written with. */
  readonly inputWordBits?: number;
  /** For DOJA: a configuration file in place of the default. */
  readonly config?: Input;
}

/** Raises an interrupt line after `step` instructions, and again after each `every` more. */
export interface Interrupt {
  readonly step: number;
  readonly every?: number;
  /** From 0, the default, to 31. */
  readonly line?: number;
  /** 64 bits for the processor to read. */
  readonly value?: number | bigint;
}

/** How to build a program if it is a source or classes, and the machine to start it on. */
export interface MachineOptions
  extends ProgramOptions,
    ClassOptions,
    Pick<BuildProgramOptions, "defines" | "includeFolders" | "shortest" | "entry" | "layout">,
    Pick<LinkOptions, "libraries" | "libraryFolders" | "gcSections" | "keepSymbols"> {
  /** Standard input; empty by default. */
  readonly stdin?: string | Uint8Array;
  /** The most instructions to run: a billion by default, or `Infinity`. */
  readonly maxSteps?: number;
  /** Lets the program read, change and delete the files in this folder. Without it there are none. */
  readonly folder?: string;
  /** Where the program's relative file names start: a folder within `folder`, named from there. */
  readonly workingFolder?: string;
  /** `jit` by default. Both give the same results. */
  readonly engine?: "jit" | "interp";
  /** Further folders in which to look for the program's source files. */
  readonly sourcePath?: readonly string[];
  /** For a described processor. */
  readonly interrupts?: readonly Interrupt[];
  /** For Java: the arguments of `main`. */
  readonly args?: readonly string[];
  /** For Java: from 4 KiB to 1 GiB; 256 MiB by default. */
  readonly heapBytes?: number;
  /** For Java: collects garbage at every allocation. */
  readonly collectAlways?: boolean;
  /** For Java: decides how threads interleave; 0 by default. */
  readonly seed?: number;
}

export interface RunOptions extends MachineOptions {
  /** For Java: counts cycles, by the processor's own model or by the one named. */
  readonly timing?: boolean | string;
  /** Parameters of that model. */
  readonly timingSettings?: Readonly<Record<string, number | string>>;
  /** For Java: adds what reflection misses to `keepFile`, and links and runs again until nothing is missing. */
  readonly learn?: boolean;
  /** For MJava: gives opcodes the meanings of its Verilog. */
  readonly asBuilt?: boolean;
  readonly profile?: boolean;
  /** Called with a line for each instruction. */
  readonly trace?: (line: string) => void;
  /** Called with each line of the retirement trace. */
  readonly retireTrace?: (line: string) => void;
  /** The log of a core. The run stops where it differs. */
  readonly compareTrace?: Input;
  /** A file to compare standard output with. The output is then not returned. */
  readonly expect?: Input;
  /** How the run must end; by default, and only with `expect`, with status 0. */
  readonly expectStatus?: number | "limit" | "fault";
}

export type Ending =
  /** The status is from 0 to 255, as a process would give it. */
  | { readonly kind: "exit"; readonly status: number }
  /** `maxSteps` was reached, or a check stopped the run. */
  | { readonly kind: "limit" }
  /** The program did what no correct one does. */
  | { readonly kind: "fault"; readonly message: string; readonly notes: readonly string[] };

/** `cycles` needs a timing model. */
export interface Cost {
  readonly instructions: number;
  readonly cycles?: number;
}

export interface ProfileRow extends Cost {
  readonly method: string;
  readonly file?: string;
  readonly line?: number;
}

/** Each list has the costliest first. */
export interface Profile extends Cost {
  /** `total` includes what the method calls. */
  readonly methods: readonly (ProfileRow & { readonly total: Cost; readonly calls: number })[];
  readonly loops: readonly (ProfileRow & { readonly lastLine?: number; readonly iterations: number })[];
  readonly lines: readonly ProfileRow[];
}

export interface RunResult {
  readonly ending: Ending;
  /** Read as UTF-8. */
  readonly stdout: string;
  readonly stderr: string;
  /** For output that is not text. */
  readonly stdoutBytes: Uint8Array;
  readonly instructions: number;
  /** What `run --stats` writes, but for the profile. */
  readonly statistics?: Cost & Readonly<Record<string, unknown>>;
  readonly profile?: Profile;
  /** The timing model's and the profiler's findings, as text. */
  readonly report?: string;
  /** What `compareTrace`, `expect` or `expectStatus` found. A run that ends at a limit or a fault shows that in `ending`. */
  readonly difference?: Diagnostic;
  /** With `learn`: the keep file, if it is new or has grown. */
  readonly keepFile?: OutputFile;
  readonly warnings: readonly Diagnostic[];
}

export interface DebugSession {
  /** Does one of the debugger's commands, and gives its answer. */
  command(line: string): Promise<string>;
  /** Takes bytes of GDB's remote protocol, and gives the bytes that answer them. */
  gdb(bytes: Uint8Array): Promise<Uint8Array>;
  /** What the program has written so far. */
  output(): Pick<RunResult, "stdout" | "stderr" | "stdoutBytes">;
  /** Closes the files that the program has left open. */
  close(): void;
  readonly warnings: readonly Diagnostic[];
}

export interface DisassembleOptions extends ProgramOptions {
  /** For DOJA: `svg` draws one method, and `html` a page of them. */
  readonly view?: "text" | "svg" | "html";
  /** For DOJA: only the methods of this name. A final `*` matches many. */
  readonly method?: string;
  /** For a described processor: shows its pseudo-instructions where they are shorter. */
  readonly pseudo?: boolean;
}

export interface DisassembleResult {
  readonly text: string;
  readonly warnings: readonly Diagnostic[];
}

export interface InspectResult extends DisassembleResult {
  /** What `inspect --json` prints. Its shape depends on the kind of file. */
  readonly data: unknown;
}

export interface VerifyOptions extends MachineOptions {
  /** Also runs the program here and on the JVM, and compares the two. Only `target` and `config` apply without it. */
  readonly againstJava?: boolean;
  /** Seconds for each of the two runs; 60 by default. */
  readonly timeout?: number;
}
