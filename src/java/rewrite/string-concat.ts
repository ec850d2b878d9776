// String concatenation by `invokedynamic`, done with a StringBuilder.
import { inputError } from "../../support/diagnostics.ts";
import type { Bytecode, Code, Constant, DynamicSite, InvokeKind } from "../classfile/bytecode.ts";
import { kindOf, parseSignature, wordsOf } from "../classfile/descriptor.ts";
import type { ClassDef } from "../classfile/model.ts";
import { CodeBuilder } from "./code-builder.ts";
import type { SiteKind } from "./dynamic-sites.ts";

const BUILDER = "java/lang/StringBuilder";
const STRING = "Ljava/lang/String;";
const OBJECT = "Ljava/lang/Object;";
/** In a recipe, these stand for the next argument and the next constant. */
const ARGUMENT = "\u0001";
const CONSTANT = "\u0002";
const RECIPE_PIECE = new RegExp(`[${ARGUMENT}${CONSTANT}]|[^${ARGUMENT}${CONSTANT}]+`, "g");
const CONSTANT_TYPES: Partial<Record<Constant["type"], string>> = {
  int: "I",
  long: "J",
  float: "F",
  double: "D",
  string: STRING,
};

export const stringConcat: SiteKind = {
  label: "concat",
  accepts: ({ owner, name }) =>
    owner === "java/lang/invoke/StringConcatFactory" && (name === "makeConcat" || name === "makeConcatWithConstants"),
  generate,
};

function generate(site: DynamicSite, owner: ClassDef): Code {
  const { parameters, result } = parseSignature(site.descriptor);
  const [recipe, ...constants]: readonly (Constant | undefined)[] =
    site.bootstrap.member.name === "makeConcat"
      ? [{ type: "string", value: ARGUMENT.repeat(parameters.length) }]
      : site.arguments;
  const malformed = (cause: string) => inputError(owner.origin, `damaged class file: a string concatenation ${cause}`);
  if (recipe?.type !== "string") throw malformed("has no recipe");
  if (kindOf(result) !== "ref") throw malformed("does not give a string");

  const builder = new CodeBuilder();
  builder.emit({ op: "new", className: BUILDER }, { op: "stack", operation: "dup" }, call("special", "<init>", "()V"));
  const unusedParameters = [...parameters];
  let local = 0;
  for (const piece of recipe.value.match(RECIPE_PIECE) ?? []) {
    if (piece === ARGUMENT) {
      const type = unusedParameters.shift();
      if (!type) throw malformed("has fewer arguments than its recipe needs");
      builder.emit({ op: "load", kind: kindOf(type), local }, append(type));
      local += wordsOf(type);
    } else {
      const constant: Constant | undefined = piece === CONSTANT ? constants.shift() : { type: "string", value: piece };
      if (!constant) throw malformed("has fewer constants than its recipe needs");
      const type = constant.type === "dynamic" ? constant.site.descriptor : CONSTANT_TYPES[constant.type];
      builder.emit({ op: "const", constant }, append(type ?? OBJECT));
    }
  }
  if (unusedParameters.length + constants.length > 0) throw malformed("has more operands than its recipe uses");
  return builder.emit(call("virtual", "toString", `()${STRING}`), { op: "return", kind: "ref" }).finish(local);
}

function append(type: string): Bytecode {
  // A char[] too goes as an Object: concatenation does not spell out its characters.
  const parameter = kindOf(type) === "ref" && type !== STRING ? OBJECT : type === "B" || type === "S" ? "I" : type;
  return call("virtual", "append", `(${parameter})L${BUILDER};`);
}

function call(kind: InvokeKind, name: string, descriptor: string): Bytecode {
  return { op: "invoke", kind, method: { owner: BUILDER, name, descriptor } };
}
