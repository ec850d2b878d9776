// A string as assembly and debug files spell it.

const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\" };

/** Escapes all but printable ASCII, so that lone surrogates and invisible characters survive a file. */
export function formatString(text: string): string {
  const escapeUnit = (unit: string) => ESCAPES[unit] ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `"${text.replace(/[^ -~]|["\\]/g, escapeUnit)}"`;
}
