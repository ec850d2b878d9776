import type { Condition } from "./bytecode.ts";

type ConditionMap = Readonly<Record<Condition, Condition>>;

export const NEGATED: ConditionMap = { eq: "ne", ne: "eq", lt: "ge", ge: "lt", gt: "le", le: "gt" };

/** The condition that holds with the operands swapped. */
export const MIRRORED: ConditionMap = { eq: "eq", ne: "ne", lt: "gt", ge: "le", gt: "lt", le: "ge" };
