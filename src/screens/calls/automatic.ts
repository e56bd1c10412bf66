import { chooseColumns, type ColumnChoice } from "../../engine/graded/columns/choice.ts";
import { type AutomaticOptions, linkAutomatically, suggestGradings } from "../../workflow/automatic/link.ts";
import { comparableLinkage } from "../../workflow/automatic/training.ts";
import type { Project } from "../../workflow/project/project.ts";
import { setTruth } from "../../workflow/result/evaluation.ts";

export const automaticCalls = {
  suggestGradings,
  /** Quicker than `suggestGradings`, which also looks for swaps. */
  async columnKinds(project: Project, ignore: readonly string[]): Promise<ColumnChoice> {
    const variables = project.variables.filter((name) => !ignore.includes(name));
    return chooseColumns(await comparableLinkage(project), variables, project.pool);
  },
  linkAutomatically: (project: Project, options: AutomaticOptions, truth?: string): Promise<void> =>
    project.transact(async () => {
      if (truth === undefined) project.data.truth = undefined;
      else await setTruth(project, truth);
      await linkAutomatically(project, options);
    }),
};
