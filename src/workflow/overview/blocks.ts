import { type Key, shareKey } from "../../engine/columns/key.ts";
import { blockName, blocksOf, blockSpace, largestBlocks } from "../../engine/space/blocks.ts";
import { passVariables } from "../../engine/space/key-part.ts";
import type { Pass } from "../../engine/space/layout.ts";
import { layPasses } from "../../engine/space/multi-pass.ts";
import type { PairList } from "../../engine/space/pair-list.ts";
import { formatPass } from "../../engine/space/pass-text.ts";
import { visitAll } from "../../engine/space/visit.ts";
import { linkageOf } from "../data/linkage.ts";
import { Project } from "../project/project.ts";
import { summaryOf } from "../project/recipe.ts";
import { resultOf } from "../result/stored.ts";
import { spaceParamsOf, type SpaceSize } from "../space/space.ts";

/** The blocks that hold from `from` to `to` pairs each. */
interface SizeClass {
  from: number;
  to: number;
  blocks: number;
  pairs: number;
}

/** What a pass adds to those before it. */
export interface Addition {
  label: string;
  pairs: number;
  /** False where `pairs` are all of the pass's, as they were too many to hold against the earlier ones. */
  exact: boolean;
  /** Absent until there is a result. */
  matches?: number;
}

interface PassOverview {
  key: string;
  blocks: number;
  pairs: number;
  sizes: SizeClass[];
  largest: { name?: string; inA: number; inB: number; pairs: number }[];
}

export interface SpaceOverview {
  lines: string[];
  allPairs: number;
  /** None where the method forms no blocks. */
  passes: PassOverview[];
  /** One for each pass, and last one for any neighbours. */
  additions: Addition[];
}

const LARGEST = 5;
/** So many pairs are looked through in about a second. */
const MOST_VISITED = 3e7;

function pairsAdded(
  pass: Pass,
  earlier: readonly Key[],
  deduplicate: boolean,
): Pick<Addition, "pairs" | "exact"> {
  if (earlier.length === 0 || pass.pairs > MOST_VISITED)
    return { pairs: pass.pairs, exact: earlier.length === 0 };
  let pairs = 0;
  visitAll(blockSpace([pass], deduplicate).layout, {
    pair: (a, b) => void (shareKey(earlier, a, b) || pairs++),
  });
  return { pairs, exact: true };
}

/** For each key the matches that it is the first to find, and last those that none finds. */
function matchesAdded({ a, b }: PairList, keys: readonly Key[]): number[] {
  const counts = new Array<number>(keys.length + 1).fill(0);
  const single = keys.map((key) => [key]);
  for (let i = 0; i < a.length; i++) {
    let pass = 0;
    while (pass < keys.length && !shareKey(single[pass], a[i], b[i])) pass++;
    counts[pass]++;
  }
  return counts;
}

export async function spaceOverview(project: Project, withValues: boolean): Promise<SpaceOverview | null> {
  const done = project.at("space");
  if (!done) return null;
  const linkage = await linkageOf(project);
  const { deduplicate, allPairs } = linkage;
  const { blockKey, sortKey, passes: given, neighbours } = spaceParamsOf(project);
  const parts = given ?? (blockKey ? [blockKey.map((variable) => ({ variable }))] : []);
  const variables = parts.map((pass) => passVariables(linkage, pass, neighbours !== undefined));
  const laid = await layPasses(variables, deduplicate, project.pool);
  const keys = laid.map(({ key }) => key);
  const matches = project.has("result") ? matchesAdded((await resultOf(project)).matches, keys) : [];
  const total = (done.outcome as SpaceSize).pairs;
  const additions = laid.map((pass, index): Addition => ({
    label: formatPass(neighbours ? parts[index].map((part) => ({ ...part, form: undefined })) : parts[index]),
    // A window within the blocks takes only some of their pairs.
    ...(sortKey ? { pairs: total, exact: true } : pairsAdded(pass, keys.slice(0, index), deduplicate)),
    matches: matches.at(index),
  }));
  if (neighbours?.count) {
    const pairs = Math.max(
      0,
      additions.reduce((left, pass) => left - pass.pairs, total),
    );
    additions.push({ label: "nearest neighbours", pairs, exact: true, matches: matches.at(-1) });
  }
  const passes = laid.map((pass, index): PassOverview => {
    const sizes = sizeClasses(pass, deduplicate);
    return {
      key: formatPass(parts[index]),
      blocks: sizes.reduce((sum, { blocks }) => sum + blocks, 0),
      pairs: pass.pairs,
      sizes,
      largest: largestBlocks(pass, deduplicate, LARGEST).map(({ row, inA, inB, pairs }) => ({
        name: withValues ? blockName(variables[index], row) : undefined,
        inA,
        inB,
        pairs,
      })),
    };
  });
  return { lines: summaryOf(done).lines, allPairs, passes, additions };
}

/** Each class is twice as wide as the one before. */
function sizeClasses(pass: Pass, deduplicate: boolean): SizeClass[] {
  const classes: SizeClass[] = [];
  for (const { pairs } of blocksOf(pass, deduplicate)) {
    const power = Math.floor(Math.log2(pairs));
    classes[power] ??= { from: 2 ** power, to: 2 ** (power + 1) - 1, blocks: 0, pairs: 0 };
    classes[power].blocks++;
    classes[power].pairs += pairs;
  }
  return classes.filter(Boolean);
}
