import * as z from "zod";
import { checkThresholds, type Thresholds } from "../../engine/model/thresholds.ts";
import { refitIfOutdated } from "../automatic/earlier-model.ts";
import { equalityMatch } from "../model/equality-match.ts";
import { ruleBased } from "../model/rule-based.ts";
import { needsModel } from "../project/needs.ts";
import type { Step } from "../project/project.ts";

export const thresholds: Step<Thresholds, undefined> = {
  name: "thresholds",
  title: "Thresholds",
  stage: "threshold",
  schema: z.strictObject({ unmatch: z.number(), match: z.number() }),
  needs: (recipe) =>
    needsModel(recipe) ??
    (recipe.find(ruleBased) || recipe.find(equalityMatch) ? "a probabilistic model" : undefined),
  async normalise(project, params) {
    await refitIfOutdated(project, checkThresholds(params).unmatch);
    return params;
  },
  run: async () => undefined,
  describe: ({ unmatch, match }) => [`Unmatch ${unmatch}, match ${match}`],
};
