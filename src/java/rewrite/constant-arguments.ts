// Keeps the JDK's regular expressions and character sets out of programs that only write `split(",")` or
// `getBytes("UTF-8")`.
//
// Such a method has a light overload in the runtime library, which takes a CharSequence in place of that String and
// does without the JDK. A call goes to the overload if the argument is a constant that it is sure to handle.
import type { Bytecode, Code } from "../classfile/bytecode.ts";
import { entriesOf } from "../classfile/control-flow.ts";

const STRING = "Ljava/lang/String;";

// A part of what isaforge.text.LiteralPattern accepts: plain text, or one character or set with an optional `+`.
const ESCAPE = String.raw`\\[tnrf !-/:-@[-\x60{-~]`;
const UNIT = String.raw`(?:[^\\.$|()[{^?*+\ud800-\udfff]|${ESCAPE})`;
const SHORTHAND = String.raw`\\[sdw]`;
const SET = String.raw`\[(?:a-[fz]|A-[FZ]|0-9|${SHORTHAND}|${ESCAPE}|[^\\[\]^&\-\ud800-\udfff])+-?\]`;
const LITERAL_PATTERN = new RegExp(`^(?:${UNIT}*|(?:${UNIT}|${SHORTHAND}|${SET})\\+?)$`);

const UTF_8 = /^utf-?8$/i;
const STANDARD_CHARSET = /^(utf-?8|iso-8859-1|iso8859_1|(us-)?ascii|utf-16([bl]e)?)$/i;

interface Overload {
  readonly accepts: RegExp;
  /** The number of arguments after the constant. */
  readonly later: number;
}

const OVERLOADS: ReadonlyMap<string, Overload> = new Map([
  [`java/lang/String.matches(${STRING})Z`, { accepts: LITERAL_PATTERN, later: 0 }],
  [`java/lang/String.split(${STRING})[${STRING}`, { accepts: LITERAL_PATTERN, later: 0 }],
  [`java/lang/String.split(${STRING}I)[${STRING}`, { accepts: LITERAL_PATTERN, later: 1 }],
  [`java/lang/String.replaceAll(${STRING}${STRING})${STRING}`, { accepts: LITERAL_PATTERN, later: 1 }],
  [`java/lang/String.replaceFirst(${STRING}${STRING})${STRING}`, { accepts: LITERAL_PATTERN, later: 1 }],
  [`java/lang/String.getBytes(${STRING})[B`, { accepts: STANDARD_CHARSET, later: 0 }],
  [`java/lang/String.<init>([B${STRING})V`, { accepts: STANDARD_CHARSET, later: 0 }],
  [`java/lang/String.<init>([BII${STRING})V`, { accepts: STANDARD_CHARSET, later: 0 }],
  [`java/io/PrintStream.<init>(Ljava/io/OutputStream;Z${STRING})V`, { accepts: UTF_8, later: 0 }],
]);

/** No property that an image starts with has such a key. */
const UNSET_KEY = /^(jdk\.|sun\.(?!jnu)|java\.(util|time|text|net|security|locale)\.|javax\.)/;
const GET_PROPERTY_ACTION = "sun/security/action/GetPropertyAction";

/** These overloads give null or false, unless some code can set a property. So the JDK's many switches cost nothing. */
const PROPERTY_OVERLOADS: ReadonlyMap<string, Overload> = new Map([
  [`java/lang/System.getProperty(${STRING})${STRING}`, { accepts: UNSET_KEY, later: 0 }],
  [`java/lang/Boolean.getBoolean(${STRING})Z`, { accepts: UNSET_KEY, later: 0 }],
  [`${GET_PROPERTY_ACTION}.privilegedGetProperty(${STRING})${STRING}`, { accepts: UNSET_KEY, later: 0 }],
]);

export const useLightOverloads = rewriterFor(OVERLOADS);
export const useOverloadsForUnsetProperties = rewriterFor(PROPERTY_OVERLOADS);

function rewriterFor(overloads: ReadonlyMap<string, Overload>): (code: Code) => Code {
  const owners = new Set([...overloads.keys()].map((method) => method.slice(0, method.indexOf("."))));
  return (code) => useOverloads(code, overloads, owners);
}

function useOverloads(code: Code, overloads: ReadonlyMap<string, Overload>, owners: ReadonlySet<string>): Code {
  let instructions: Bytecode[] | undefined;
  let entries: Set<number> | undefined;
  code.instructions.forEach((instruction, index) => {
    if (instruction.op !== "invoke" || !owners.has(instruction.method.owner)) return;
    const { owner, name, descriptor } = instruction.method;
    const overload = overloads.get(`${owner}.${name}${descriptor}`);
    if (!overload) return;
    entries ??= entriesOf(code);
    const text = constantBefore(code, entries, index, overload.later);
    if (text === undefined || !overload.accepts.test(text)) return;
    const method = { ...instruction.method, descriptor: descriptor.replace(STRING, "Ljava/lang/CharSequence;") };
    instructions ??= [...code.instructions];
    instructions[index] = { ...instruction, method };
  });
  return instructions ? { ...code, instructions } : code;
}

const onlyPushes = ({ op }: Bytecode): boolean => op === "const" || op === "load" || op === "getstatic";

/** The string that is pushed just before the last `later` arguments of a call, if no other path leads there. */
function constantBefore({ instructions }: Code, entries: Set<number>, call: number, later: number): string | undefined {
  const index = call - later - 1;
  const push: Bytecode | undefined = instructions[index];
  if (push?.op !== "const" || push.constant.type !== "string") return undefined;
  for (let between = index + 1; between <= call; between++) if (entries.has(between)) return undefined;
  return instructions.slice(index + 1, call).every(onlyPushes) ? push.constant.value : undefined;
}
