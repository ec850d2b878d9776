// Bounds on options, which the command line and the library both check.

export const MAX_INTERRUPT_LINE = 31;

/** For the time limit of a comparison with the JVM. */
export const MAX_SECONDS = 86_400;

export const VIEWS = ["text", "svg", "html"] as const;

export const ENGINES = ["jit", "interp"] as const;

export const DWARF_VERSIONS = [4, 5] as const;
