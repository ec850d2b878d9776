// The thread-local block: the sections whose variables a program reaches by their offsets from a thread pointer.
import { lesser } from "../support/extremes.ts";
import { type InputSection, isEmpty } from "./inputs.ts";

export const isThreadLocal = ({ section }: InputSection): boolean => /^\.t(data|bss)(\.|$)/.test(section.name);

/** Where the block starts, or 0 if there is none. The sections must have their addresses. */
export function threadLocalBase(inputs: readonly InputSection[]): bigint {
  const starts = inputs.filter((input) => isThreadLocal(input) && !isEmpty(input)).map(({ address }) => address);
  return starts.length > 0 ? starts.reduce((lowest, start) => lesser(lowest, start)) : 0n;
}
