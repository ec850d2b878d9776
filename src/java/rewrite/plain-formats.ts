// Keeps Formatter and MessageFormat out of programs that only the JDK's own error messages would bring them into.
import type { Bytecode, Code, MemberRef } from "../classfile/bytecode.ts";

const PLAIN_FORMAT = "isaforge/text/PlainFormat";
/** What PlainFormat.format can do. */
const PLAIN_PATTERN = /^(?:[^%]|%<?s|%[dxX])*$/;
/** Its patterns come from the English names of time zones, and hold no more than `{0}`. */
const ZONE_NAMES = "sun/util/cldr/CLDRTimeZoneNameProviderImpl";

const PATTERN_AND_ARGUMENTS = "Ljava/lang/String;[Ljava/lang/Object;)";

const takesPattern = (bytecode: Bytecode): boolean =>
  bytecode.op === "invoke" && bytecode.method.descriptor.includes(PATTERN_AND_ARGUMENTS);

const isFormat = ({ name, descriptor }: MemberRef): boolean =>
  name === "format" && descriptor.startsWith(`(${PATTERN_AND_ARGUMENTS}`);

export function usePlainFormats(code: Code, caller: string): Code {
  const calls = code.instructions.filter(takesPattern);
  if (calls.length === 0) return code;
  const arePlain = countPlainPatterns(code.instructions) === calls.length;
  const instructions = code.instructions.map((bytecode): Bytecode => {
    if (bytecode.op !== "invoke" || !isFormat(bytecode.method)) return bytecode;
    const { owner, descriptor } = bytecode.method;
    const callOf = (name: string) => ({ ...bytecode, method: { owner: PLAIN_FORMAT, name, descriptor } });
    if (owner === "java/lang/String" && arePlain) return callOf("format");
    return owner === "java/text/MessageFormat" && caller === ZONE_NAMES ? callOf("message") : bytecode;
  });
  return { ...code, instructions };
}

/** A call's pattern stands just before the array of its further arguments. Gives 0 if any such pattern is not plain. */
function countPlainPatterns(instructions: readonly Bytecode[]): number {
  const patterns = instructions.flatMap((bytecode, index) => {
    if (bytecode.op !== "const" || bytecode.constant.type !== "string") return [];
    return instructions[index + 2]?.op === "newarray" ? [bytecode.constant.value] : [];
  });
  const isPlain = patterns.every((pattern) => pattern.includes("%") && PLAIN_PATTERN.test(pattern));
  return isPlain ? patterns.length : 0;
}
