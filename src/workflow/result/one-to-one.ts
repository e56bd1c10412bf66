import * as z from "zod";
import { findOneToOne } from "../../engine/assign/registry.ts";
import { scoredBetween, sumOf } from "../../engine/model/scored.ts";
import { counted, formatCount } from "../../engine/words.ts";
import { refitIfOutdated } from "../automatic/earlier-model.ts";
import { fittedScores } from "../model/scores.ts";
import { needsModel } from "../project/needs.ts";
import type { Step } from "../project/project.ts";
import { isTaught } from "../teach/taught.ts";
import { linksAmong, linksOf, ONE_TO_ONE_FLOOR } from "./links.ts";

const schema = z.strictObject({ method: z.string() });

export const oneToOne: Step<z.infer<typeof schema>, { links: number; tied: number; weight: number }> = {
  name: "one-to-one",
  title: "Linkage 1:1",
  stage: "assign",
  schema,
  needs: needsModel,
  async normalise(project, { method }) {
    const { name } = findOneToOne(method);
    await refitIfOutdated(project, ONE_TO_ONE_FLOOR);
    return { method: name };
  },
  async run(project, { method }) {
    // Its figures are of the model alone, so that they are the same whether answers and rules come before it or after.
    const { pairs, tied } =
      isTaught(project) || project.has("rules")
        ? linksAmong(
            project,
            method,
            scoredBetween(await fittedScores(project, ONE_TO_ONE_FLOOR), ONE_TO_ONE_FLOOR),
          )
        : await linksOf(project, method, ONE_TO_ONE_FLOOR);
    if (tied > 0)
      project.notice(`${counted(tied, "link")} tied with another candidate; the lower keys were taken.`);
    return { links: pairs.a.length, tied, weight: sumOf(pairs.r) };
  },
  describe: ({ method }, { links, tied, weight }) => [
    `${method}: ${counted(links, "link")}, ${formatCount(tied)} of them tied; sum of r ${weight.toPrecision(6)}`,
  ],
};
