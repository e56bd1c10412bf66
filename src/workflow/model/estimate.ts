import * as z from "zod";
import { chooseName } from "../../engine/choose.ts";
import { pooledCounts } from "../../engine/compare/contingency.ts";
import { InputError } from "../../engine/errors.ts";
import type { DecisionModel } from "../../engine/model/decision-model.ts";
import { type Fit, fitModel, fitModels } from "../../engine/model/fit.ts";
import type { Marginals } from "../../engine/model/marginals.ts";
import { PatternModel } from "../../engine/model/pattern-model.ts";
import { counted, formatCount, printable } from "../../engine/words.ts";
import type { Project, Step } from "../project/project.ts";
import { saveRefusal, saveReport } from "../project/storage.ts";
import { contingencyOf, needsContingency } from "./contingency.ts";
import { excessOf } from "./excess.ts";
import { marginalsOf, saveMarginals } from "./marginals.ts";
import { groupsOf, type NamedPatterns } from "./patterns.ts";

/** Both apply to Blocking: `block` models that block alone, and `pooled` gives failed blocks the model of all pairs. */
const schema = z.strictObject({ block: z.string().optional(), pooled: z.boolean().optional() });
type Params = z.infer<typeof schema>;

interface Outcome {
  expectedMatches: number;
  single?: { p: number; rounds: number; converged: boolean };
  blocks?: { modelled: number; failed: number };
  warnings: string[];
  doubts?: string[];
}

type NamedFit = Fit & { group: number; title?: string };

export async function classicModel(project: Project): Promise<DecisionModel> {
  const patterns = await contingencyOf(project);
  return new PatternModel(patterns, await marginalsOf(project, patterns));
}

export const estimate: Step<Params, Outcome> = {
  name: "estimate",
  title: "EM estimation",
  stage: "model",
  schema,
  needs: needsContingency,
  async run(project, params) {
    const patterns = await contingencyOf(project);
    const names = patterns.conditions.map(({ variable }) => variable);
    const fits = await fitGroups(project, patterns, names, params.block);
    const failed = fits.filter(({ failure }) => failure);
    const pooled =
      params.pooled && patterns.blocks && failed.length > 0
        ? {
            ...fitModel(pooledCounts(patterns.counts.values()), names),
            group: -1,
            title: "All blocks pooled",
          }
        : undefined;
    const byGroup = new Map<number, Marginals>();
    let expectedMatches = 0;
    for (const fit of fits) {
      const used = [fit, pooled].find((one) => one && !one.failure)?.estimate;
      if (used) byGroup.set(fit.group, used);
      expectedMatches += fit.pairs * (used?.p ?? 0);
    }
    const noted = [...fits, ...(pooled ? [pooled] : [])].filter(
      (fit) => fit.failure || fit.warnings.length > 0,
    );
    const report = noted.flatMap((fit) => reportLines(fit, names));
    if (byGroup.size === 0) {
      const all = fits.length > 1 ? `No block could be modelled; try Blocking Union. The first: ` : "";
      throw new InputError(`${all}${fits[0].failure} See ${saveRefusal(project, "FSFail", report)}`);
    }
    await saveMarginals(project, patterns, byGroup);
    if (noted.length > 0) saveReport(project, "FSFail.txt", report);
    const warnings = warningsOf(fits, fits.length - byGroup.size);
    for (const warning of warnings) project.notice(warning);
    const doubts = excessOf(project, expectedMatches);
    const { p = 0, rounds = 0, converged = true } = fits[0].estimate ?? {};
    return fits.length > 1 || failed.length > 0
      ? {
          expectedMatches,
          blocks: { modelled: fits.length - failed.length, failed: failed.length },
          warnings,
          doubts,
        }
      : { expectedMatches, single: { p, rounds, converged }, warnings, doubts };
  },
  describe: ({ block }, { expectedMatches, single, blocks, warnings, doubts = [] }) => [
    ...(block === undefined ? [] : [`Block ${block} alone`]),
    ...(blocks
      ? [`${counted(blocks.modelled, "block")} modelled, ${formatCount(blocks.failed)} failed`]
      : []),
    ...(single
      ? [
          `${single.converged ? "Converged" : "Stopped"} after ${counted(single.rounds, "round")}; p = ${single.p.toPrecision(6)}`,
        ]
      : []),
    `Estimated matches in the search space: ${formatCount(expectedMatches)}`,
    ...(warnings.length > 0 ? [`${counted(warnings.length, "warning")}: see reports/FSFail.txt`] : []),
    ...doubts,
  ],
  model: classicModel,
};

async function fitGroups(
  project: Project,
  patterns: NamedPatterns,
  names: string[],
  block?: string,
): Promise<NamedFit[]> {
  if (patterns.counts.size === 0) {
    throw new InputError(
      "The search space holds no pairs, so there is nothing to estimate. Check the data and the key.",
    );
  }
  if (block !== undefined && !patterns.blocks)
    throw new InputError("Only Blocking has a block to choose. Leave it out.");
  const chosen =
    block === undefined ? undefined : chooseName("block", block, [...(patterns.blocks?.values() ?? [])]);
  const groups = groupsOf(patterns).filter(({ lead }) => chosen === undefined || lead[0] === chosen);
  const counts = groups.map(({ group }) => patterns.counts.get(group) ?? new Map());
  const fits = await fitModels(counts, names, project.pool);
  return groups.map(({ group, lead }, i) => ({
    ...fits[i],
    group,
    title: lead.length ? `Block ${lead[0]}` : undefined,
  }));
}

function warningsOf(fits: readonly Fit[], unmodelled: number): string[] {
  const failed = fits.filter(({ failure }) => failure).length;
  const warned = fits.filter(({ warnings }) => warnings.length > 0).length;
  if (fits.length === 1 && failed === 0) return fits[0].warnings;
  const fate = unmodelled > 0 ? "Their records go to the residuals" : "They take the pooled model";
  return [
    ...(failed > 0
      ? [`Estimation failed in ${counted(failed, "block")} of ${formatCount(fits.length)}. ${fate}.`]
      : []),
    ...(warned > 0 ? [`WARNING: the estimates of ${counted(warned, "block")} are doubtful.`] : []),
  ].map((warning) => `${warning} See reports/FSFail.txt.`);
}

function reportLines(
  { title = "All pairs", pairs, estimate, failure, warnings }: NamedFit,
  names: string[],
): string[] {
  const estimates = estimate
    ? [
        `p = ${estimate.p} after ${counted(estimate.rounds, "round")}`,
        ...names.map((name, i) => `${name}: m = ${estimate.m[i]}, u = ${estimate.u[i]}`),
      ]
    : [];
  const body = [...(failure ? [failure] : warnings), ...estimates].map((line) => `  ${line}`);
  return [`${title}: ${counted(pairs, "pair")}`, ...body, ""].map(printable);
}
