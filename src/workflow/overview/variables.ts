import { DEFAULT_BLOCK_LIMIT } from "../../engine/profile/blocks.ts";
import { profileVariable } from "../../engine/profile/profile.ts";
import { linkageOf, sidesOf } from "../data/linkage.ts";
import type { Project } from "../project/project.ts";

/** One variable in one file. */
export interface VariableOverview {
  variable: string;
  file: string;
  completeness: number;
  categories: number;
  /** `share` is of the records that have a value. */
  commonest: { value?: string; count: number; share: number }[];
}

export async function variablesOverview(project: Project, withValues: boolean): Promise<VariableOverview[]> {
  if (!project.has("dataset")) return [];
  const linkage = await linkageOf(project);
  return project.variables.flatMap((variable) => {
    const profile = profileVariable(linkage, variable, DEFAULT_BLOCK_LIMIT);
    return sidesOf(linkage.deduplicate).map((side) => {
      const { completeness, categories, present, commonest } = profile[side];
      return {
        variable,
        file: side.toUpperCase(),
        completeness,
        categories,
        commonest: commonest.map(({ value, count }) => ({
          value: withValues ? value : undefined,
          count,
          share: count / present,
        })),
      };
    });
  });
}
