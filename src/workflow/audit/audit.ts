import * as z from "zod";
import { AUDIT } from "../../engine/audit/constants.ts";
import { type Drawn, drawSample } from "../../engine/audit/draw.ts";
import { nearestToUnlinked } from "../../engine/audit/nearest.ts";
import { strataOf, type Stratum } from "../../engine/audit/strata.ts";
import { chooseColumns } from "../../engine/graded/columns/choice.ts";
import { type Feature, variablesOf } from "../../engine/graded/columns/features.ts";
import { pairsFrom } from "../../engine/model/decision-model.ts";
import type { ScoredPairs } from "../../engine/model/scored.ts";
import { PairCollector, type PairList } from "../../engine/space/pair-list.ts";
import { counted } from "../../engine/words.ts";
import type { GradedParams } from "../automatic/params.ts";
import { linkageOf } from "../data/linkage.ts";
import { modelOf, scoredFrom, thresholdsOf } from "../model/scores.ts";
import { recordCount } from "../project/memory.ts";
import { needsModel } from "../project/needs.ts";
import { Project, type Step } from "../project/project.ts";
import { saveTables } from "../project/storage.ts";
import { classifyPairs, clustersFor } from "../result/classify.ts";
import { matchLimitsOf } from "../review/apply.ts";
import { isTeachable } from "../teach/taught.ts";
import { AUDIT_SAMPLE, sampleTable } from "./sample.ts";

/** `oneToOne` is the kind of result that it judges. */
const schema = z.strictObject({ pairs: z.int().min(1).max(100_000), seed: z.int(), oneToOne: z.boolean() });
type AuditParams = z.infer<typeof schema>;

/** A classic model may give a probability to very many pairs, of which the likeliest are enough. */
const CANDIDATES_PER_RECORD = 5;

async function candidatesOf(project: Project, unmatch: number): Promise<ScoredPairs> {
  const model = await modelOf(project);
  const most = CANDIDATES_PER_RECORD * recordCount(await linkageOf(project));
  const floors = [AUDIT.weakest, 0.01, AUDIT.possible].filter(
    (floor) => floor < unmatch && pairsFrom(model.distribution(), floor) <= most,
  );
  return scoredFrom(project, model.probabilistic ? (model.lowestKept ?? floors.at(0) ?? unmatch) : unmatch);
}

/** The variables that neighbours are found on: those of the graded model, or else those that it would take. */
async function describingFeatures(project: Project): Promise<Feature[]> {
  const linkage = await linkageOf(project);
  const names = project.variables.filter((name) => name !== project.data.truth);
  const { gradings } = (project.at("model")?.params as Partial<GradedParams> | undefined) ?? {};
  return variablesOf(linkage, gradings ?? (await chooseColumns(linkage, names, project.pool)).gradings);
}

/** The strata of the result as it would be without any audit's answers, so that answering changes no sample. */
export async function auditStrata(project: Project, oneToOne: boolean): Promise<Stratum[]> {
  const thresholds = await thresholdsOf(project);
  const unaudited = await classifyPairs(project, oneToOne, thresholds, "unaudited");
  const { matches } = unaudited;
  const { single } = await matchLimitsOf(project, oneToOne);
  const features = await describingFeatures(project);
  const model = await modelOf(project);
  const weigh = isTeachable(project)
    ? (pairs: PairList): Float64Array => model.scorePairs(pairs).r
    : undefined;
  const none = { neighbours: { ...new PairCollector().finish(), score: new Float64Array() }, scale: 1 };
  return strataOf({
    matches,
    clusters: await clustersFor(project, unaudited),
    candidates: await candidatesOf(project, thresholds.unmatch),
    ...(features.length > 0
      ? await nearestToUnlinked(
          features,
          matches,
          single.a && single.b && !project.deduplicate,
          weigh,
          project.pool,
        )
      : none),
  });
}

export async function keepSample(
  project: Project,
  sample: readonly Drawn[],
): Promise<{ links: number; others: number }> {
  await saveTables(project, { [AUDIT_SAMPLE]: sampleTable(await linkageOf(project), sample) });
  const links = sample.filter(({ stratum }) => stratum.linked).length;
  return { links, others: sample.length - links };
}

export const audit: Step<AuditParams, { links: number; others: number }> = {
  name: "audit",
  title: "Audit",
  stage: "audit",
  schema,
  needs: needsModel,
  async run(project, { pairs, seed, oneToOne }) {
    return keepSample(project, drawSample(await auditStrata(project, oneToOne), pairs, seed));
  },
  describe: ({ seed }, { links, others }) => [
    `A sample of ${counted(links, "link")} and ${counted(others, "non-link")}, with seed ${seed}`,
  ],
};
