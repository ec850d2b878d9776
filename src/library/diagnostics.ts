// Turns diagnostics, whose places hold whole sources, into plain data.
import * as inner from "../support/diagnostics.ts";
import { UsageError } from "../support/usage-error.ts";
import type { Diagnostic, Note } from "./types.ts";

/** Undefined for a fault of the tool. */
export function diagnosticsOf(error: unknown): readonly inner.Diagnostic[] | undefined {
  if (error instanceof inner.InputError) return error.diagnostics;
  return error instanceof UsageError ? [{ severity: "error", message: error.message }] : undefined;
}

export function plainDiagnostic(diagnostic: inner.Diagnostic): Diagnostic {
  return { severity: diagnostic.severity, ...plainNote(diagnostic), notes: (diagnostic.notes ?? []).map(plainNote) };
}

function plainNote({ message, place }: inner.Note): Note {
  if (place === undefined) return { message };
  if (typeof place !== "string") return { message, file: place.source.path, ...place.source.position(place.start) };
  // Objects keep their places as text.
  const [, file = place, line, column] = /^(.+?):(\d+)(?::(\d+))?$/.exec(place) ?? [];
  return { message, file, ...(line && { line: Number(line) }), ...(column && { column: Number(column) }) };
}
