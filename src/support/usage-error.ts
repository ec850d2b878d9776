/** The options, rather than the files, are at fault. */
export class UsageError extends Error {}
