// A dictionary that is sent to a worker arrives as a new object each time, so whatever the worker has worked out for it
// (hashes, tokens, measures) would be lost between jobs. A job therefore numbers its dictionaries.

import type { Dictionary } from "../../engine/columns/dictionary.ts";
import { memo } from "../../engine/memo.ts";

/** Calls `visit` for each dictionary in a job's input, with the object that holds it. */
function eachDictionary(
  input: unknown,
  visit: (dictionary: Dictionary, holder: Record<string, unknown>) => void,
  seen = new Set<unknown>(),
): void {
  if (typeof input !== "object" || !input || ArrayBuffer.isView(input) || seen.has(input)) return;
  seen.add(input);
  for (const [key, value] of Object.entries(input)) {
    if (key === "dictionary" && value) visit(value, input as Record<string, unknown>);
    else eachDictionary(value, visit, seen);
  }
}

let numbered = 0;
const numberOf = memo<Dictionary, number>(() => numbered++);

/** On the sending thread. */
export function numberDictionaries(input: unknown): Map<Dictionary, number> {
  const numbers = new Map<Dictionary, number>();
  eachDictionary(input, (dictionary) => numbers.set(dictionary, numberOf(dictionary)));
  return numbers;
}

let kept = new Map<number, Dictionary>();

/** On a worker: puts back the dictionaries that it has had before. It keeps those of the last job that had any. */
export function recogniseDictionaries(input: unknown, numbers: ReadonlyMap<Dictionary, number>): void {
  if (numbers.size === 0) return;
  kept = new Map([...numbers].map(([dictionary, number]) => [number, kept.get(number) ?? dictionary]));
  eachDictionary(
    input,
    (dictionary, holder) => (holder.dictionary = kept.get(numbers.get(dictionary) ?? -1)),
  );
}
