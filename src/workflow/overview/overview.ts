import { type ClusterSize, clusterSizes } from "../entities/browse.ts";
import type { Project } from "../project/project.ts";
import { usableTruth } from "../result/evaluation.ts";
import { type AccuracyOverview, accuracyOverview } from "./accuracy.ts";
import { type SpaceOverview, spaceOverview } from "./blocks.ts";
import { summarise, type Summary } from "./summary.ts";
import { allPreviews, type Preview, type ThresholdOverview, thresholdOverview } from "./thresholds.ts";
import { type VariableOverview, variablesOverview } from "./variables.ts";
import { modelOverview, type ModelOverview } from "./weights.ts";

/** A project in aggregates small enough to draw. A part is null until the project has come that far. */
export interface Overview {
  summary: Summary;
  sizes: ClusterSize[];
  variables: VariableOverview[];
  space: SpaceOverview | null;
  model: ModelOverview | null;
  thresholds: ThresholdOverview | null;
  accuracy: AccuracyOverview | null;
}

export type ReportData = Overview & { previews: Preview[] };

/** All the parts at once, with no value of any record. */
export async function reportData(project: Project, column = project.data.truth): Promise<ReportData> {
  const truth = column === undefined ? undefined : (await usableTruth(project, column)).name;
  const thresholds = await thresholdOverview(project);
  return {
    summary: summarise(project, false, truth),
    sizes: await clusterSizes(project),
    variables: await variablesOverview(project, false),
    space: await spaceOverview(project, false),
    model: await modelOverview(project),
    thresholds,
    accuracy: await accuracyOverview(project, truth),
    previews: await allPreviews(project, thresholds?.stops ?? []),
  };
}
