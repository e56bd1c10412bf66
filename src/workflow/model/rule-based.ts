import * as z from "zod";
import { pairsFrom } from "../../engine/model/decision-model.ts";
import { PatternModel } from "../../engine/model/pattern-model.ts";
import { formatRule, parseRule } from "../../engine/model/rule-text.ts";
import { conditionsOf, ruleWeights, weigherOf } from "../../engine/model/rules.ts";
import { counted, formatCount } from "../../engine/words.ts";
import { needsSpace } from "../project/needs.ts";
import type { Step } from "../project/project.ts";
import { saveTables } from "../project/storage.ts";
import { countPatterns, patternsOf, patternTable } from "./patterns.ts";

const schema = z.strictObject({ rule: z.string(), weights: z.array(z.number()).optional() });

export const ruleBased: Step<z.infer<typeof schema>, { pairs: number; satisfied: number }> = {
  name: "rule-based",
  title: "Rule based",
  stage: "model",
  replaces: "compare",
  schema,
  needs: needsSpace,
  normalise(project, params) {
    const rule = parseRule(params.rule, project.variables);
    return { rule: formatRule(rule), weights: ruleWeights(rule, params.weights) };
  },
  async run(project, params) {
    const rule = parseRule(params.rule, project.variables);
    const weigh = weigherOf(rule, ruleWeights(rule, params.weights));
    const { pairs } = await countPatterns(project, conditionsOf(rule));
    const patterns = await patternsOf(project, conditionsOf(rule));
    await saveTables(project, {
      deterministic_true_table: patternTable(patterns, ["frequency", "weight"], (_, pattern, count) =>
        weigh(pattern) > 0 ? [count, weigh(pattern)] : undefined,
      ),
    });
    return { pairs, satisfied: pairsFrom(new PatternModel(patterns, weigh).distribution(), 1) };
  },
  describe: ({ rule, weights = [] }, { pairs, satisfied }) => [
    rule,
    `Weights ${weights.join(", ")}; satisfied by ${formatCount(satisfied)} of ${counted(pairs, "pair")}`,
  ],
  async model(project, params) {
    const rule = parseRule(params.rule, project.variables);
    const patterns = await patternsOf(project, conditionsOf(rule));
    return new PatternModel(patterns, weigherOf(rule, ruleWeights(rule, params.weights)));
  },
};
