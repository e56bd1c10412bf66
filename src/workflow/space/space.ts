import type { Linkage } from "../../engine/columns/linkage.ts";
import { blockName, blocksOf, largestBlocks } from "../../engine/space/blocks.ts";
import { countPairs, type PairCount } from "../../engine/space/count.ts";
import { crossProduct } from "../../engine/space/cross-product.ts";
import { passVariables } from "../../engine/space/key-part.ts";
import type { Layout } from "../../engine/space/layout.ts";
import type { Space, SpaceSettings } from "../../engine/space/method.ts";
import { findSpaceMethod } from "../../engine/space/registry.ts";
import { bySide, counted, formatCount, quoted } from "../../engine/words.ts";
import { linkageOf } from "../data/linkage.ts";
import { recordCount, requireMemory, requireNeighbourMemory } from "../project/memory.ts";
import type { Project } from "../project/project.ts";
import type { Recipe } from "../project/recipe.ts";
import { checkSource } from "../project/sources.ts";
import { readPairs } from "./pairs-file.ts";
import { checkSpace, type SpaceParams } from "./params.ts";

export interface SpaceSize extends PairCount {
  /** The blocks that hold a pair, where there is one pass. */
  blocks?: number;
  keyless: Space["keyless"];
}

export interface SpacePreview extends SpaceSize {
  largest: { name: string; pairs: number }[];
}

/** From here on a comparison takes minutes. */
export const HUGE_SPACE = 5e9;
/** The memory that a record takes in each pass or sorted list. */
const BYTES_PER_PASS = 12;

/** The project's search space. Without one, every pair counts. */
export const spaceParamsOf = (recipe: Recipe): SpaceParams =>
  (recipe.at("space")?.params as SpaceParams | undefined) ?? { method: crossProduct.name };

export async function laySpace(project: Project, params: SpaceParams): Promise<Space> {
  const linkage = await linkageOf(project);
  const lists = params.passes?.length ?? (params.simHash ? 4 * (params.simHash.rotations + 1) : 1);
  requireMemory(
    recordCount(linkage) * lists * BYTES_PER_PASS,
    "This search space",
    "Use fewer passes or rotations",
  );
  if (params.neighbours?.count) requireNeighbourMemory(linkage, params.neighbours);
  const path = params.pairs && project.absolute(params.pairs);
  const pairs = path && (await readPairs(path, linkage));
  return findSpaceMethod(params.method).lay(linkage, { ...params, pairs } as SpaceSettings, project.pool);
}

export function spaceOf(project: Project): Promise<Space> {
  return project.remember("space", "space", () => {
    const params = spaceParamsOf(project);
    if (params.pairs) checkSource(project, params.pairs);
    return laySpace(project, params);
  });
}

export async function measureSpace(
  project: Project,
  params: SpaceParams,
  space: Space,
): Promise<SpacePreview> {
  const { layout, keyless } = space;
  const size = { ...(await countPairs(layout, project.pool)), keyless };
  const keys = params.passes ?? (params.blockKey && [params.blockKey.map((variable) => ({ variable }))]);
  if (layout.kind !== "blocks" || !keys) return { ...size, largest: [] };
  const linkage = await linkageOf(project);
  let blocks: number | undefined;
  if (layout.passes.length === 1) {
    const all = blocksOf(layout.passes[0], layout.deduplicate);
    for (blocks = 0; !all.next().done;) blocks++;
  }
  const largest = layout.passes
    .flatMap((pass, index) =>
      largestBlocks(pass, layout.deduplicate, 5).map((block) => ({ ...block, index })),
    )
    .sort((x, y) => y.pairs - x.pairs)
    .slice(0, 5)
    .map(({ index, row, pairs }) => ({ name: blockName(passVariables(linkage, keys[index]), row), pairs }));
  return { ...size, blocks, largest };
}

/** What a search space would hold, without making it the project's. */
export async function previewSpace(project: Project, given: SpaceParams): Promise<SpacePreview> {
  const params = checkSpace(given, project.variables);
  return measureSpace(project, params, await laySpace(project, params));
}

export function describeSize({ pairs, exact, blocks, keyless }: SpaceSize, deduplicate: boolean): string[] {
  const size =
    (exact ? "" : "At most ") + counted(pairs, "pair") + (blocks ? ` in ${counted(blocks, "block")}` : "");
  const without = deduplicate ? formatCount(keyless.a) : bySide([keyless.a, keyless.b]);
  return keyless.a + keyless.b > 0 ? [size, `Records with no key, which form no pair: ${without}`] : [size];
}

export const describeLargest = (largest: SpacePreview["largest"]): string =>
  `Largest blocks: ${largest.map(({ name, pairs }) => `${quoted(name)} (${formatCount(pairs)})`).join(", ")}`;

/** Where each block has a model, the name of each block by its group, in the order of the names. */
export function groupNames(
  params: SpaceParams,
  linkage: Linkage,
  layout: Layout,
): Map<number, string> | undefined {
  if (layout.kind !== "blocks" || !layout.grouped) return undefined;
  const variables = (params.blockKey ?? []).map((name) => linkage.variable(name));
  const blocks = [...blocksOf(layout.passes[0], layout.deduplicate)];
  const named = blocks.map(({ code, row }): [number, string] => [code, blockName(variables, row)]);
  return new Map(named.sort(([, x], [, y]) => (x < y ? -1 : 1)));
}
