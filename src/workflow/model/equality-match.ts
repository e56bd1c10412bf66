import * as z from "zod";
import { chooseName } from "../../engine/choose.ts";
import { prepareVariables } from "../../engine/columns/prepare.ts";
import { bind } from "../../engine/compare/condition.ts";
import { comparePairs } from "../../engine/compare/contingency.ts";
import { equality } from "../../engine/compare/functions/equality.ts";
import { type DecisionModel, pairsFrom } from "../../engine/model/decision-model.ts";
import { PatternModel } from "../../engine/model/pattern-model.ts";
import { conditionsOf, weigherOf } from "../../engine/model/rules.ts";
import { blocking, blockingUnion } from "../../engine/space/blocking.ts";
import { countKeyless } from "../../engine/space/blocks.ts";
import { crossProduct } from "../../engine/space/cross-product.ts";
import { Joiner } from "../../engine/space/join.ts";
import { bySide, counted } from "../../engine/words.ts";
import { linkageOf, sidesOf } from "../data/linkage.ts";
import { warnOfPlaceholders } from "../data/placeholders.ts";
import { needsVariables } from "../project/needs.ts";
import type { Project, Step } from "../project/project.ts";
import { describeSpace } from "../space/params.ts";
import { laySpace, spaceOf, spaceParamsOf } from "../space/space.ts";

const schema = z.strictObject({ variables: z.array(z.string()).min(1) });
type Params = z.infer<typeof schema>;

/** The rule that all the variables are equal. On a cross product or on blocks, a join finds its pairs directly. */
function equalityModel(project: Project, { variables }: Params): Promise<DecisionModel> {
  return project.remember("equality", "model", async () => {
    const rule = [variables.map((variable) => ({ variable, metric: equality.name, threshold: 1 }))];
    const conditions = bind(await linkageOf(project), conditionsOf(rule));
    const { method, blockKey = [] } = spaceParamsOf(project);
    const { layout } = [crossProduct, blocking, blockingUnion].some(({ name }) => name === method)
      ? await laySpace(project, { method: blockingUnion.name, blockKey: [...blockKey, ...variables] })
      : await spaceOf(project);
    const counts = await comparePairs({ layout, conditions }, project.pool);
    return new PatternModel({ layout, conditions, ...counts }, weigherOf(rule, [1]));
  });
}

export const equalityMatch: Step<Params, { pairs: number; keyless: number[] }> = {
  name: "equality-match",
  title: "Equality match",
  stage: "model",
  replaces: "compare",
  schema,
  needs: needsVariables,
  normalise: (project, { variables }) => ({
    variables: [...new Set(variables.map((name) => chooseName("variable", name, project.variables)))],
  }),
  async run(project, params) {
    const space = spaceParamsOf(project);
    if (space.method !== crossProduct.name)
      project.notice(`Equality match finds only the pairs inside the search space: ${describeSpace(space)}.`);
    const linkage = await linkageOf(project);
    await prepareVariables(linkage, params.variables, project.pool);
    await warnOfPlaceholders(project, params.variables);
    const key = new Joiner().join(
      params.variables.map((name) => linkage.variable(name)),
      linkage.deduplicate,
    );
    return {
      pairs: pairsFrom((await equalityModel(project, params)).distribution(), 1),
      keyless: sidesOf(project.deduplicate).map((side) => countKeyless([key[side]])),
    };
  },
  describe: ({ variables }, { pairs, keyless }) => [
    `${counted(pairs, "pair")} equal on ${variables.join(", ")}`,
    ...(keyless.some(Boolean) ? [`Records with no key, which form no pair: ${bySide(keyless)}`] : []),
  ],
  model: equalityModel,
};
