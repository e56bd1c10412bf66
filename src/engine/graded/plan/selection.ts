import { indexesWhere } from "../../columns/arrays.ts";
import type { Linkage } from "../../columns/linkage.ts";
import type { KeyPart } from "../../space/method.ts";
import type { PairList } from "../../space/pair-list.ts";
import { type Candidate, LARGE_FILE } from "./passes.ts";

/** The pairs that all the passes together may bring, counting those of each. */
const totalBudget = (records: number): number => 6e6 + 12 * records;
/** In large files, a pass must add this share of the probe's matches. */
const LEAST_GAIN = 1e-4;
/** With fewer matches than this, the probe cannot show that a pass is idle. */
const FEWEST_MATCHES = 300;
const MOST_PASSES = { small: 40, large: 16 };

/** Takes the passes one by one, each time the one that adds the most matches of the probe for its cost. */
export function selectPasses(
  linkage: Linkage,
  candidates: readonly Candidate[],
  pairs: PairList,
  p: Float64Array,
): KeyPart[][] {
  const records = Math.max(linkage.a.keys.length, linkage.b.keys.length);
  const large = records > LARGE_FILE;
  const likely = indexesWhere(p.length, (i) => p[i] > 0.05);
  const left = Float64Array.from(likely, (i) => p[i]);
  const matches = left.reduce((sum, weight) => sum + weight, 0);
  let open = candidates.map((candidate) => ({ ...candidate, holds: pairsHeld(candidate, pairs, likely) }));
  const chosen: Candidate[] = [];
  let budget = totalBudget(records);
  while (open.length > 0 && chosen.length < MOST_PASSES[large ? "large" : "small"]) {
    const gains = open.map(({ holds }) => holds.reduce((sum, index) => sum + left[index], 0));
    // Where nothing is left to gain, a pass on variables that the chosen ones lean on least is the best guess.
    const novelty = ({ parts }: Candidate): number =>
      1 /
      (1 +
        parts.reduce(
          (uses, { feature }) =>
            uses + chosen.filter((pass) => pass.parts.some((part) => part.feature === feature)).length,
          0,
        ));
    const merits = open.map((pass, i) => (gains[i] + 0.01 * novelty(pass)) / (pass.pairs + 2 * records));
    const best = merits.indexOf(Math.max(...merits));
    if (large && matches >= FEWEST_MATCHES && gains[best] < Math.max(0.5, LEAST_GAIN * matches)) break;
    const [pass] = open.splice(best, 1);
    for (const index of pass.holds) left[index] = 0;
    chosen.push(pass);
    budget -= pass.pairs;
    open = open.filter((other) => other.pairs <= budget);
  }
  return chosen.map(({ parts }) => parts.map(({ key }) => key));
}

function pairsHeld({ parts }: Candidate, { a, b }: PairList, among: Int32Array): Int32Array {
  return indexesWhere(among.length, (index) => {
    for (const { values } of parts) {
      const code = values.a[a[among[index]]];
      if (code < 0 || code !== values.b[b[among[index]]]) return false;
    }
    return true;
  });
}
