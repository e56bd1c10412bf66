import { InputError } from "../errors.ts";
import { quoted } from "../words.ts";
import type { Convert } from "./convert.ts";

/** Inaccuracy Repair (guide 7.2.4). A value is replaced once: corrections don't chain. */
export function repairer(corrections: Iterable<readonly [inaccurate: string, correct: string]>): Convert {
  const table = new Map<string, string>();
  for (const [inaccurate, correct] of corrections) {
    const earlier = table.get(inaccurate) ?? correct;
    if (earlier !== correct) {
      throw new InputError(
        `${quoted(inaccurate)} is corrected both to ${quoted(earlier)} and to ${quoted(correct)}. Keep one of the two.`,
      );
    }
    table.set(inaccurate, correct);
  }
  return (value) => table.get(value) ?? value;
}
