// A model as a file, from which it is read many times faster than from its description.
//
// The model is a graph, and each of its parts has a number. The first numbers are those of the constants, and the next
// those of the sources. Every further part is a record: a kind, a count, and that many numbers of other parts. A record
// is read only when something refers to it, and a function of the model only refers to its result when it is called.
// So a run pays for just the behaviours that it uses. Nothing in a file is code.
//
// A file is made of 32-bit words:
//   4   the checksum of all the rest, in hex
//   2   the length of the heading in words, and the number of records
//       the heading, as JSON
//       where each record starts among the records
//       the records

export const CHECKSUM_WORDS = 4;
export const HEADING_START = CHECKSUM_WORDS + 2;

/** The kinds of record. A plain object has the kind `object` plus the index of its shape. */
export const Kind = {
  array: 0,
  set: 1,
  /** Keys and values in turn. */
  map: 2,
  /** This and `number` refer to their digits. */
  bigint: 3,
  number: 4,
  undefined: 5,
  /** A function without parameters, which refers to its result. */
  function: 6,
  computation: 7,
  object: 8,
} as const;

/** What the loader asked for when it met an `include`. `from` is the index of the source in which that stands. */
export interface Include {
  readonly name: string;
  readonly from: number;
  readonly isBuiltIn: boolean;
}

/** All that a model depends on. The paths of its sources are not among that, so they may move. */
export interface Origin {
  /** Names the build of isaforge. The format needs no other version, since no other build reads the file. */
  readonly build: string;
  /** How many stages of checking the description has passed. */
  readonly checks: number;
  /** One for each source but the first. */
  readonly includes: readonly Include[];
  readonly texts: readonly string[];
}

export interface Heading {
  readonly origin: Origin;
  readonly constants: readonly (string | number | boolean | null)[];
  /** An object of each shape, whose properties are all null. */
  readonly shapes: readonly object[];
  /** The number of the model itself. */
  readonly root: number;
}
