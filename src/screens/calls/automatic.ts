import { Linkage } from "../../engine/columns/linkage.ts";
import { chooseColumns, type ColumnChoice } from "../../engine/graded/columns/choice.ts";
import {
  type AutomaticOptions,
  linkAutomatically,
  suggestGradings,
  variablesWith,
} from "../../workflow/automatic/link.ts";
import { comparableLinkage } from "../../workflow/automatic/training.ts";
import { linkageOf } from "../../workflow/data/linkage.ts";
import { isCurrent, isReconciled, proposedVariables } from "../../workflow/prepare/proposal.ts";
import type { Project } from "../../workflow/project/project.ts";
import { setTruth } from "../../workflow/result/evaluation.ts";

export const automaticCalls = {
  suggestGradings,
  /** Quicker than `suggestGradings`, which also looks for swaps. */
  async columnKinds(project: Project, ignore: readonly string[]): Promise<ColumnChoice> {
    const { a, b, missing, associations } = await comparableLinkage(project);
    const variables = isReconciled(project) ? associations : await proposedVariables(project, ignore);
    const ignored = variablesWith(variables, ignore);
    const linkage = isCurrent(project, variables)
      ? await linkageOf(project)
      : new Linkage(a, b, variables, missing);
    return chooseColumns(
      linkage,
      variables.map(({ name }) => name).filter((name) => !ignored.includes(name)),
      project.pool,
    );
  },
  linkAutomatically: (project: Project, options: AutomaticOptions, truth?: string): Promise<void> =>
    project.transact(async () => {
      if (truth === undefined) project.data.truth = undefined;
      else await setTruth(project, truth);
      await linkAutomatically(project, options);
    }),
};
