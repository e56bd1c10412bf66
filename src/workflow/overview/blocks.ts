import { blockName, blocksOf, largestBlocks } from "../../engine/space/blocks.ts";
import { passVariables } from "../../engine/space/key-part.ts";
import type { Pass } from "../../engine/space/layout.ts";
import { layPasses } from "../../engine/space/multi-pass.ts";
import { formatPass } from "../../engine/space/pass-text.ts";
import { linkageOf } from "../data/linkage.ts";
import type { Project } from "../project/project.ts";
import { summaryOf } from "../project/recipe.ts";
import { spaceOf, spaceParamsOf } from "../space/space.ts";

/** The blocks that hold from `from` to `to` pairs each. */
export interface SizeClass {
  from: number;
  to: number;
  blocks: number;
  pairs: number;
}

export interface PassOverview {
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
}

const LARGEST = 5;

export async function spaceOverview(project: Project, withValues: boolean): Promise<SpaceOverview | null> {
  const done = project.at("space");
  if (!done) return null;
  const linkage = await linkageOf(project);
  const { deduplicate, allPairs } = linkage;
  const { blockKey, sortKey, passes: given, neighbours } = spaceParamsOf(project);
  const keys = given ?? (blockKey ? [blockKey.map((variable) => ({ variable }))] : []);
  const variables = (index: number): ReturnType<typeof passVariables> =>
    passVariables(linkage, keys[index], neighbours !== undefined);
  // A method that sorts within its blocks keeps no passes, and is slow to lay out.
  const layout = keys.length > 0 && !sortKey ? (await spaceOf(project)).layout : undefined;
  const laid =
    layout?.kind === "blocks"
      ? layout.passes
      : await layPasses([...keys.keys()].map(variables), deduplicate, project.pool);
  const passes = laid.map((pass, index) => {
    const sizes = sizeClasses(pass, deduplicate);
    const naming = withValues ? variables(index) : undefined;
    return {
      key: formatPass(keys[index]),
      blocks: sizes.reduce((sum, { blocks }) => sum + blocks, 0),
      pairs: sizes.reduce((sum, { pairs }) => sum + pairs, 0),
      sizes,
      largest: largestBlocks(pass, deduplicate, LARGEST).map(({ row, inA, inB, pairs }) => ({
        name: naming && blockName(naming, row),
        inA,
        inB,
        pairs,
      })),
    };
  });
  return { lines: summaryOf(done).lines, allPairs, passes };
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
