import type { ScoredPairs } from "../../engine/model/scored.ts";
import { blockSpace, passOf } from "../../engine/space/blocks.ts";
import { distinctPairs, findPair, PairCollector } from "../../engine/space/pair-list.ts";
import { visitAll } from "../../engine/space/visit.ts";
import { modelOf } from "../model/scores.ts";
import { Project } from "../project/project.ts";
import { usableTruth } from "../result/evaluation.ts";
import { clustersOf, resultOf } from "../result/stored.ts";

/** More missed pairs than these are not listed. */
const MOST_MISSED = 200_000;

/** The true pairs that the result does not link, with the model's scores; in deduplication, those of two clusters. */
export async function missedPairs(project: Project, column: string): Promise<ScoredPairs> {
  const { deduplicate } = project;
  const truth = passOf(await usableTruth(project, column), deduplicate);
  const { matches } = await resultOf(project);
  const clusters = deduplicate && (await clustersOf(project));
  const missed = new PairCollector();
  visitAll(blockSpace([truth], deduplicate).layout, {
    pair(a, b) {
      const linked = clusters ? clusters[a] === clusters[b] : findPair(matches, a, b) >= 0;
      if (!linked && missed.a.length < MOST_MISSED) missed.pair(a, b);
    },
  });
  const pairs = distinctPairs(missed.finish());
  if (project.has("model")) return (await modelOf(project)).scorePairs(pairs);
  const none = new Float64Array(pairs.a.length).fill(NaN);
  return { ...pairs, r: none, p: none };
}
