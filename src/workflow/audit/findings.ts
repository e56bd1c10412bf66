import { AUDIT } from "../../engine/audit/constants.ts";
import { auditEstimates, type Changes, type Interval, type Tally } from "../../engine/audit/estimate.ts";
import { populationInterval } from "../../engine/audit/population.ts";
import { combineKeys, type Key, pairsOnKey } from "../../engine/columns/key.ts";
import type { Verdict } from "../../engine/review/apply-review.ts";
import { countShared, findPair, type PairList } from "../../engine/space/pair-list.ts";
import { counted, formatCount } from "../../engine/words.ts";
import { modelOf, thresholdsOf } from "../model/scores.ts";
import { Project } from "../project/project.ts";
import { classifyPairs, clustersFor } from "../result/classify.ts";
import { matchLimitsOf } from "../review/apply.ts";
import { idOf, type Pair, sortDecisions } from "../review/in-force.ts";
import { type AuditedPair, auditedPairs } from "./sample.ts";

/** What a result records of its audit. The estimates are absent until enough of the sample is answered. */
export interface Findings {
  sampled: number;
  answered: number;
  /** Null where there is no link, or no true pair, to take a share of. */
  precision?: Interval | null;
  recall?: Interval | null;
  population?: Interval;
}

function talliesOf(
  sample: readonly AuditedPair[],
  verdictOn: (pair: Pair, place: number) => Verdict | undefined,
): Tally[] {
  const tallies = new Map<string, Tally>();
  for (const [place, pair] of sample.entries()) {
    const { stratum, linked, size } = pair;
    const tally = tallies.get(stratum) ?? { linked, size, answered: 0, wrong: 0, unsure: 0 };
    const verdict = verdictOn(pair, place);
    tally.answered += Number(verdict !== undefined);
    tally.unsure += Number(verdict === "unsure");
    tally.wrong += Number(verdict === (linked ? "non-match" : "match"));
    tallies.set(stratum, tally);
  }
  return [...tallies.values()];
}

/** The links of a result: its matches, or in deduplication all the pairs within its clusters. */
interface Links {
  matches: PairList;
  clusters?: Int32Array;
}

const clusterKey = (clusters: Int32Array): Key => ({ a: clusters, b: clusters, size: clusters.length });

const countOf = ({ matches, clusters }: Links): number =>
  clusters ? pairsOnKey(clusterKey(clusters), true) : matches.a.length;

const holds = ({ matches, clusters }: Links, { a, b }: Pair): boolean =>
  clusters ? clusters[a] === clusters[b] : findPair(matches, a, b) >= 0;

function changesBetween(before: Links, after: Links, answered: readonly Pair[]): Changes {
  const common =
    before.clusters && after.clusters
      ? pairsOnKey(combineKeys([before.clusters, after.clusters].map(clusterKey)), true)
      : countShared(after.matches, before.matches);
  const seen = (from: Links, to: Links): number =>
    answered.filter((pair) => holds(from, pair) && !holds(to, pair)).length;
  const [removed, added] = [countOf(before) - common, countOf(after) - common];
  return {
    links: countOf(after),
    removed,
    added,
    removedUnseen: removed - seen(before, after),
    addedUnseen: added - seen(after, before),
  };
}

/** Undefined if the project has no audit of this kind of result. */
export async function findingsFor(
  project: Project,
  oneToOne: boolean,
  links: Links,
): Promise<Findings | undefined> {
  if ((project.at("audit")?.params as { oneToOne: boolean } | undefined)?.oneToOne !== oneToOne)
    return undefined;
  const sample = await auditedPairs(project);
  const { inForce } = await sortDecisions(project);
  const verdicts = new Map(inForce.map((pair) => [idOf(pair), pair.verdict]));
  // A pair that was decided for another reason counts only when its turn has come, as it was not picked at random.
  const audited = new Set(inForce.filter(({ audit }) => audit).map(idOf));
  const gap = sample.findIndex((pair) => !verdicts.has(idOf(pair)));
  const reached =
    gap < 0 ? sample.length : Math.max(gap, 1 + sample.findLastIndex((pair) => audited.has(idOf(pair))));
  const tallies = talliesOf(sample, (pair, place) =>
    place < reached ? verdicts.get(idOf(pair)) : undefined,
  );
  const counts = {
    sampled: sample.length,
    answered: tallies.reduce((sum, { answered }) => sum + answered, 0),
  };
  if (counts.answered < Math.max(1, Math.min(AUDIT.fewestAnswers, sample.length))) return counts;
  const unaudited = await classifyPairs(project, oneToOne, await thresholdsOf(project), "unaudited");
  const changes = changesBetween(
    { matches: unaudited.matches, clusters: await clustersFor(project, unaudited) },
    links,
    inForce,
  );
  const { precision, recall, truePairs } = auditEstimates(
    tallies,
    changes,
    (await modelOf(project)).outside ?? 0,
  );
  const { records, single, deduplicate } = await matchLimitsOf(project, oneToOne);
  const population =
    single.a && single.b && !deduplicate && truePairs.estimate >= 1
      ? populationInterval(records.a, records.b, truePairs)
      : undefined;
  return {
    ...counts,
    precision: changes.links > 0 ? rounded(precision) : null,
    recall: truePairs.estimate > 0 ? rounded(recall) : null,
    population,
  };
}

/** To six places, outwards. */
const rounded = ({ estimate, low, high }: Interval): Interval => ({
  estimate: Math.round(1e6 * estimate) / 1e6,
  low: Math.floor(1e6 * low) / 1e6,
  high: Math.ceil(1e6 * high) / 1e6,
});

export function describeFindings({ sampled, answered, precision, recall, population }: Findings): string[] {
  const progress =
    answered < sampled ? `${formatCount(answered)} of ${counted(sampled, "pair")}` : counted(sampled, "pair");
  if (precision === undefined) return [`Audit: ${progress} answered, too few for an estimate`];
  const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
  const shown = (interval: Interval | null | undefined, format: (value: number) => string): string =>
    interval
      ? `${format(interval.estimate)} (${format(interval.low)} to ${format(interval.high)})`
      : "not defined";
  return [
    `By an audit of ${progress}, with 95% intervals:`,
    `  Precision ${shown(precision, percent)}, recall ${shown(recall, percent)}`,
    ...(population
      ? [`  Population ${shown(population, formatCount)}, allowing for false and missed links`]
      : []),
  ];
}
