import * as z from "zod";
import { counted } from "../../engine/words.ts";
import type { Step } from "../project/project.ts";
import { readSource } from "../project/sources.ts";
import { contingencyOf, needsContingency } from "./contingency.ts";
import { classicModel } from "./estimate.ts";
import { excessOf } from "./excess.ts";
import { assignMarginals, parseMarginals, saveMarginals } from "./marginals.ts";
import { groupsOf } from "./patterns.ts";

const schema = z.strictObject({ file: z.string().min(1) });

export const readMarginals: Step<z.infer<typeof schema>, { warnings: string[]; doubts?: string[] }> = {
  name: "read-marginals",
  title: "Marginals from file",
  stage: "model",
  schema,
  needs: needsContingency,
  normalise: (project, { file }) => ({ file: project.relative(file) }),
  async run(project, { file }) {
    const patterns = await contingencyOf(project);
    const variables = patterns.conditions.map(({ variable }) => variable);
    const path = project.absolute(file);
    const byGroup = assignMarginals(
      parseMarginals(await readSource(project, file), path, variables),
      patterns,
      path,
    );
    await saveMarginals(project, patterns, byGroup);
    const inverted = variables.filter((_, i) => [...byGroup.values()].some(({ m, u }) => m[i] <= u[i]));
    const uncovered = groupsOf(patterns).length - byGroup.size;
    const warnings = [
      ...inverted.map((name) => `WARNING: m <= u for ${name}, so agreeing on it is no evidence of a match.`),
      ...(uncovered > 0
        ? [`The file lacks ${counted(uncovered, "block")}, whose records go to the residuals.`]
        : []),
    ];
    for (const warning of warnings) project.notice(warning);
    const expected = groupsOf(patterns).reduce(
      (sum, { group }) =>
        sum +
        (byGroup.get(group)?.p ?? 0) *
          [...(patterns.counts.get(group)?.values() ?? [])].reduce((pairs, count) => pairs + count, 0),
      0,
    );
    return { warnings, doubts: excessOf(project, expected) };
  },
  describe: ({ file }, { warnings, doubts = [] }) => [file, ...warnings, ...doubts],
  model: classicModel,
};
