// Removes locals that are never read, and moves a value that is read just once into the statement after it.
import type { Block, Statement, Value } from "../../isa/behaviour.ts";
import { anyPart, hasEffect, inputsOf, isPure, mapInputs, mapParts } from "./trees.ts";

/** No value is moved into a statement of more nodes, so that a chain of locals does not become a deep expression. */
const MAX_PARTS = 32;

/**
 * Only the locals from `firstLocal` on are touched; nothing outside the block may read those.
 * `reads` says how often each local is read, at most.
 */
export function pruneLocals(block: Block, firstLocal: number, reads: number[]): Block {
  const forgetRead = (part: Value) => {
    if (part.op === "local") reads[part.index]--;
    return false;
  };

  // Backwards, so that each removal can make way for the one before it.
  const prune = (statements: Block): Block => {
    const kept: Statement[] = [];
    for (let index = statements.length - 1; index >= 0; index--) {
      const statement = statements[index];
      if (statement.op === "if") {
        kept.push({ ...statement, ifFalse: prune(statement.ifFalse), ifTrue: prune(statement.ifTrue) });
      } else if (statement.op === "while") {
        kept.push({ ...statement, body: prune(statement.body) });
      } else if (statement.op !== "assign" || statement.place.op !== "local" || statement.place.index < firstLocal) {
        kept.push(statement);
      } else {
        const { place, value } = statement;
        const count = reads[place.index] ?? 0;
        const next = kept.at(-1);
        const merged = count === 1 && next && moveInto(next, place.index, value);
        if (merged) kept[kept.length - 1] = merged;
        else if (count > 0) kept.push(statement);
        else if (isPure(value)) anyPart(value, forgetRead);
        else kept.push({ op: "evaluate", value });
      }
    }
    return kept.toReversed();
  };

  return prune(block);
}

/** Puts the value in place of the statement's read of the local. Undefined if there is none, or if it is unsafe. */
function moveInto(statement: Statement, local: number, value: Value): Statement | undefined {
  const isRead = (part: Value) => part.op === "local" && part.index === local;
  const inputs = inputsOf(statement);
  if (statement.op === "while" || !inputs.some((input) => anyPart(input, isRead))) return undefined;
  let parts = 0;
  if (inputs.some((input) => anyPart(input, () => ++parts > MAX_PARTS))) return undefined;

  const isPureWithoutSelect = (input: Value) => isPure(input) && !anyPart(input, ({ op }) => op === "select");
  const isSafe = hasEffect(value)
    ? inputs.every((input) => input.op === "const" || isRead(input))
    : inputs.every((input) => (isPure(value) ? !hasEffect(input) : isPureWithoutSelect(input)));
  const replace = (part: Value): Value => (isRead(part) ? value : mapParts(part, replace));
  return isSafe ? mapInputs(statement, replace) : undefined;
}
