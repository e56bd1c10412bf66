import { tableOf } from "../../engine/columns/table.ts";
import { blocksOf } from "../../engine/space/blocks.ts";
import type { Layout } from "../../engine/space/layout.ts";
import { counted } from "../../engine/words.ts";
import { linkageOf } from "../data/linkage.ts";
import { needsVariables } from "../project/needs.ts";
import type { Project, Step } from "../project/project.ts";
import { noteSource } from "../project/sources.ts";
import { saveTables } from "../project/storage.ts";
import { freshSpaceOf, hasKeysAlone } from "./fresh-space.ts";
import { checkSpace, describePasses, describeSpace, type SpaceParams, spaceSchema } from "./params.ts";
import {
  describeLargest,
  describeSize,
  groupNames,
  HUGE_SPACE,
  laySpace,
  measureSpace,
  type SpaceSize,
} from "./space.ts";

export const searchSpace: Step<SpaceParams, SpaceSize & { deduplicate: boolean }> = {
  name: "search-space",
  title: "Search space",
  stage: "space",
  schema: spaceSchema,
  needs: needsVariables,
  normalise: (project, { fresh, ...params }) => ({
    ...checkSpace({ ...params, pairs: params.pairs && project.relative(params.pairs) }, project.variables),
    fresh: (fresh && project.has("history") && hasKeysAlone(params)) || undefined,
  }),
  async run(project, params) {
    if (params.fresh) {
      const { a, deduplicate } = await freshSpaceOf(project, params);
      return { pairs: a.length, exact: true, keyless: { a: 0, b: 0 }, deduplicate };
    }
    const space = project.keep("space", "space", await laySpace(project, params));
    if (params.pairs) noteSource(project, params.pairs);
    const { largest, ...size } = await measureSpace(project, params, space);
    project.notice(`Search space: ${describeSize(size, project.deduplicate)[0]}.`);
    if (largest.length > 0) project.notice(`${describeLargest(largest)}.`);
    if (size.pairs > HUGE_SPACE)
      project.notice("This search space is huge. A finer key would save much time.");
    await saveBlocks(project, params, space.layout);
    return { ...size, deduplicate: project.deduplicate };
  },
  describe: (params, size) => [
    describeSpace(params),
    ...describePasses(params),
    ...(params.fresh
      ? [`${counted(size.pairs, "pair")} with a new or changed record`]
      : [
          ...describeSize(size, size.deduplicate),
          ...(params.passes && size.keyless.a + size.keyless.b === 0 ? ["Records with no key: none"] : []),
        ]),
  ],
};

async function saveBlocks(project: Project, params: SpaceParams, layout: Layout): Promise<void> {
  const names = groupNames(params, await linkageOf(project), layout);
  if (!names || layout.kind !== "blocks") return;
  const blocks = new Map(
    [...blocksOf(layout.passes[0], layout.deduplicate)].map((block) => [block.code, block]),
  );
  const rows = [...names].map(([code, name]) => {
    const { inA = 0, inB = 0, pairs = 0 } = blocks.get(code) ?? {};
    return [name, inA, inB, pairs];
  });
  await saveTables(project, {
    block_modality: tableOf(["block", "records_dsa", "records_dsb", "pairs"], rows),
  });
}
