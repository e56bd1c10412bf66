import { rowsOf } from "../../engine/columns/table.ts";
import { LOWEST_KEPT } from "../../engine/graded/constants.ts";
import { GradedModel } from "../../engine/graded/graded-model.ts";
import type { DecisionModel, LevelWeight, ScoredFrom } from "../../engine/model/decision-model.ts";
import { joinScored, sortScored } from "../../engine/model/scored.ts";
import type { Thresholds } from "../../engine/model/thresholds.ts";
import { linkageOf } from "../data/linkage.ts";
import { cachedScores } from "../model/scores.ts";
import type { Project } from "../project/project.ts";
import type { Recipe } from "../project/recipe.ts";
import { loadTable } from "../project/storage.ts";
import { loadPairs } from "../result/stored.ts";
import type { GradedParams } from "./params.ts";
import { loadUnkept, storedTables } from "./tables.ts";
import { trainingFor } from "./training.ts";

// Release 0.1 fitted the graded model by another method, whose tables cannot score a pair here. The scores stored in such a
// project are used until a step needs a pair that they lack.

const EARLIER = "The graded model of this project was fitted by release 0.1, and cannot score more pairs.";

export const hasEarlierModel = ({ data: { tables } }: Recipe): boolean =>
  "graded_classes" in tables && !("graded_levels" in tables);

/** The pairs that the earlier model scored: from the cache, or else from the result tables. */
function storedScores(project: Project): Promise<(ScoredFrom & { reduced?: boolean }) | undefined> {
  return project.remember("earlier scores", "model", async () => {
    const cached = cachedScores(project, LOWEST_KEPT);
    const result = project.at("result");
    if (cached || !result) return cached;
    const tables = [await loadPairs(project, "matchtable"), await loadPairs(project, "possiblematchtable")];
    return {
      floor: (result.outcome as { thresholds: Thresholds }).thresholds.unmatch,
      pairs: sortScored(joinScored(...tables)),
      reduced: (result.params as { oneToOne: boolean }).oneToOne,
    };
  });
}

/** Before a step that needs the pairs from `floor` up: fits the model again if they are not all stored, and says so. */
export async function refitIfOutdated(project: Project, floor = 1): Promise<void> {
  const model = project.at("model");
  if (!model || !hasEarlierModel(project)) return;
  const stored = await storedScores(project);
  if (stored && !stored.reduced && stored.floor <= floor) return;
  project.notice(`${EARLIER} It is fitted again, so the links may change. Review decisions are kept.`);
  const later = project.done().filter(({ step }) => ["assign", "threshold", "result"].includes(step.stage));
  for (const { step, params } of [model, ...later]) await project.apply(step, params);
}

/** The stored scores, with a new fit for whatever else is asked. Undefined if there are none. */
export async function earlierModel(
  project: Project,
  params: GradedParams,
): Promise<DecisionModel | undefined> {
  const stored = await storedScores(project);
  let told = false;
  const tell = (): void => {
    if (!told)
      project.notice(
        `${EARLIER} Other pairs, and each variable's weight, come from a new fit. relais run renews all.`,
      );
    told = true;
  };
  if (!stored) return void tell();
  const { gradings, parameters } = await trainingFor(project, params);
  const levels = rowsOf(await loadTable(project, "graded_weights")).map(
    ([variable, level, m, u, weight]): LevelWeight => {
      return { variable, level, m: Number(m), u: Number(u), weight: Number(weight) };
    },
  );
  class EarlierModel extends GradedModel {
    override levels = (): LevelWeight[] => levels;

    protected override equipped(): ReturnType<GradedModel["equipped"]> {
      tell();
      return super.equipped();
    }
  }
  const scores = { ...stored, unkept: await loadUnkept(storedTables(project)) };
  return new EarlierModel(await linkageOf(project), gradings, parameters, scores);
}
