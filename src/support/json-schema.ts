// Checks the shape of parsed JSON, and says where it is wrong.

/** Checks a value and copies it with known keys only, in a fixed order. */
export type Schema<Value> = (value: unknown) => Value;

export class Mismatch extends Error {
  /** The path to the bad value, such as `.methods[3].name`. Each enclosing check puts its key in front. */
  where = "";
}

function within<Value>(key: string | number, schema: Schema<Value>, value: unknown): Value {
  try {
    return schema(value);
  } catch (error) {
    if (error instanceof Mismatch) error.where = (typeof key === "number" ? `[${key}]` : `.${key}`) + error.where;
    throw error;
  }
}

export function satisfying<Value>(expected: string, accepts: (value: unknown) => boolean): Schema<Value> {
  return (value) => {
    if (!accepts(value)) throw new Mismatch(expected);
    return value as Value;
  };
}

const isObject = (value: unknown) => typeof value === "object" && value !== null && !Array.isArray(value);

export const anyObject = satisfying<Record<string, unknown>>("an object", isObject);
const anyList = satisfying<unknown[]>("a list", Array.isArray);
const anyPair = satisfying<unknown[]>("a pair", (value) => Array.isArray(value) && value.length === 2);
export const flag = satisfying<boolean>("true or false", (value) => typeof value === "boolean");
export const integer = satisfying<number>("a whole number", Number.isSafeInteger);
export const natural = satisfying<number>(
  "a whole number from 0",
  (value) => Number.isSafeInteger(value) && Number(value) >= 0,
);
export const text = satisfying<string>("a string", (value) => typeof value === "string");

export function optional<Value>(schema: Schema<Value>): Schema<Value | undefined> {
  return (value) => (value === undefined ? undefined : schema(value));
}

export function list<Value>(schema: Schema<Value>): Schema<Value[]> {
  return (value) => anyList(value).map((item, index) => within(index, schema, item));
}

export function indexedList<Value>(schema: Schema<Value>): Schema<[number, Value][]> {
  return list((value) => {
    const [index, item] = anyPair(value);
    return [within(0, natural, index), within(1, schema, item)];
  });
}

export function record<Value>(schemas: { [Key in keyof Value]: Schema<Value[Key]> }): Schema<Value> {
  const keys = Object.keys(schemas) as (keyof Value & string)[];
  return (value) => {
    const source = anyObject(value);
    const copy: Partial<Value> = {};
    for (const key of keys) {
      const item = within(key, schemas[key], source[key]);
      if (item !== undefined) copy[key] = item;
    }
    return copy as Value;
  };
}

/** `fail` is given a cause such as "methods[3].name must be a string". */
export function checkJson<Value>(schema: Schema<Value>, value: unknown, fail: (cause: string) => Error): Value {
  try {
    return schema(value);
  } catch (error) {
    if (!(error instanceof Mismatch)) throw error;
    throw fail(`${error.where.replace(/^\./, "") || "the file's value"} must be ${error.message}`);
  }
}
