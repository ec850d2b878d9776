import { writeError } from "../host/terminal.ts";
import { type Diagnostic, renderDiagnostic } from "../support/diagnostics.ts";

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) writeError(`${renderDiagnostic(diagnostic)}\n`);
}
