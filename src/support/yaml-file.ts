// Reads a YAML file as values that know their place, so that a wrong one can be pointed at.
import { isAlias, isMap, isScalar, isSeq, type ParsedNode, parseDocument } from "yaml";
import { inputError } from "./diagnostics.ts";
import type { Source, Span } from "./source.ts";
import { didYouMean } from "./suggest.ts";

const MAX_CHARACTERS = 1 << 17;

export class YamlValue {
  /** `title` names it in messages. `keySpan` is its key's place, or its own if it has no key. */
  private constructor(
    readonly title: string,
    private readonly node: ParsedNode | null,
    readonly keySpan: Span,
  ) {
    if (isAlias(node))
      throw inputError(this.span, "YAML aliases are not supported here; quote a name that starts with '*'");
  }

  /** Every scalar stays text, so that `no` and `0x10` mean what the reader takes them for. */
  static parse(source: Source, title: string): YamlValue {
    const { length } = source.text;
    if (length > MAX_CHARACTERS) {
      throw inputError(source.path, `${title} has ${length} characters, but the limit is ${MAX_CHARACTERS}`);
    }
    const { errors, warnings, contents } = parseDocument(source.text, {
      schema: "failsafe",
      prettyErrors: false,
      uniqueKeys: false,
    });
    const problem = errors.at(0) ?? warnings.at(0);
    if (!problem) return new YamlValue(title, contents, { source, start: 0, end: 0 });
    const [start, end] = problem.pos;
    const cause = problem.code === "MULTIPLE_DOCS" ? "there is more than one document" : problem.message;
    const hint = source.text[start] === "*" ? "; put '*' in quotes" : "";
    throw inputError({ source, start, end }, `not valid YAML: ${cause}${hint}`);
  }

  get span(): Span {
    const { node } = this;
    return node && node.range[1] > node.range[0] ? this.spanOf(node) : this.keySpan;
  }

  text(expected: string): string {
    const value = isScalar(this.node) ? this.node.value : undefined;
    if (typeof value === "string" && value !== "") return value;
    throw inputError(this.span, `${this.title} must be ${expected}`);
  }

  /** A lone value counts as a list of one. */
  list(): YamlValue[] {
    if (!isSeq(this.node)) return [this];
    return this.node.items.map((node) => new YamlValue(`an item of ${this.title}`, node, this.spanOf(node)));
  }

  /** Any key is allowed unless `known` lists them. */
  mapping(known?: readonly string[]): Map<string, YamlValue> {
    if (!isMap(this.node)) throw inputError(this.span, `${this.title} must have keys and values, as in 'key: value'`);
    const values = new Map<string, YamlValue>();
    for (const pair of this.node.items) {
      const key = new YamlValue(`a key of ${this.title}`, pair.key, this.keySpan);
      const name = key.text("a name");
      const earlier = values.get(name)?.keySpan;
      if (earlier) throw inputError(key.span, `'${name}' is given twice`, [{ place: earlier, message: "first here" }]);
      if (known && !known.includes(name)) {
        const hint = didYouMean(name, known) || ` (known: ${known.join(", ")})`;
        throw inputError(key.span, `unknown key '${name}' in ${this.title}${hint}`);
      }
      values.set(name, new YamlValue(`'${name}'`, pair.value, key.span));
    }
    return values;
  }

  required(key: string): YamlValue {
    const value = this.mapping().get(key);
    if (!value) throw inputError(this.keySpan, `${this.title} lacks '${key}'`);
    return value;
  }

  private spanOf({ range: [start, end] }: ParsedNode): Span {
    return { source: this.keySpan.source, start, end };
  }
}
