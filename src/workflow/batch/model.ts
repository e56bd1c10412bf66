import { chooseName } from "../../engine/choose.ts";
import { checkCondition, type Condition } from "../../engine/compare/condition.ts";
import { equality } from "../../engine/compare/functions/equality.ts";
import { findComparison } from "../../engine/compare/registry.ts";
import { InputError } from "../../engine/errors.ts";
import { parseRule } from "../../engine/model/rule-text.ts";
import { ruleWeights } from "../../engine/model/rules.ts";
import {
  checkThreshold,
  checkThresholds,
  DEFAULT_THRESHOLDS,
  type Thresholds,
} from "../../engine/model/thresholds.ts";
import { blocking } from "../../engine/space/blocking.ts";
import { counted } from "../../engine/words.ts";
import { readRows } from "../../io/read/files.ts";
import { checkMatchingVariables, contingency } from "../model/contingency.ts";
import { equalityMatch } from "../model/equality-match.ts";
import { estimate } from "../model/estimate.ts";
import { parseMarginals } from "../model/marginals.ts";
import { readMarginals } from "../model/read-marginals.ts";
import { ruleBased } from "../model/rule-based.ts";
import { planned, type Planned } from "../project/plan.ts";
import type { SpaceParams } from "../space/params.ts";
import { listOf, numberOf, type ParameterKey, type Parameters } from "./parameters.ts";
import { variableList } from "./space.ts";

/** Each model, with the keys that it reads. */
const MODELS = {
  "Fellegi Sunter": ["MVar", "MMet", "MThr", "Marginals", "Block", "Pooled", "TU", "TM"],
  "Equality Match": ["MVar"],
  "Rule Based": ["Rule", "Weights"],
} satisfies Record<string, ParameterKey[]>;

type ModelName = keyof typeof MODELS;

export function modelFrom(file: Parameters, notices: string[]): ModelName {
  const names = Object.keys(MODELS) as ModelName[];
  const model = file.require("Model", "Model", `one of ${names.join(", ")}`, (value) =>
    chooseName("model", value, names),
  );
  const used: ParameterKey[] = MODELS[model];
  const idle = [...new Set(Object.values(MODELS).flat())].filter(
    (key) => file.has(key) && !used.includes(key),
  );
  if (idle.length > 0) notices.push(`${model} does not use ${idle.join(", ")}.`);
  return model;
}

export async function modelSteps(
  file: Parameters,
  model: ModelName,
  variables: readonly string[],
  space: SpaceParams,
  notices: string[],
): Promise<Planned[]> {
  if (model === "Rule Based") {
    const rule = file.require("Rule", "Model", "the rule", (value) => ({
      value,
      parsed: parseRule(value, variables),
    }));
    const weights = file.read("Weights", (value) => ruleWeights(rule.parsed, listOf(value).map(numberOf)));
    return [planned(ruleBased, { rule: rule.value, weights })];
  }
  const names = file.require("MVar", "Model", "the matching variables", (value) =>
    variableList(value, variables),
  );
  if (names.length === 0) file.refuse("MVar", "Name at least one variable.");
  if (model === "Equality Match") return [planned(equalityMatch, { variables: names })];

  const conditions = conditionsFrom(file, names, notices);
  file.at("MVar", () => checkMatchingVariables(conditions, space));
  const compare = planned(contingency, { conditions });
  const marginals = file.read("Marginals", file.resolve);
  for (const key of ["Block", "Pooled"] as const) {
    const asked = key === "Block" ? file.has(key) : file.flag(key);
    if (asked && (marginals || space.method !== blocking.name)) {
      file.refuse(key, "It applies only to EM under Method=Blocking. Leave it empty.");
    }
  }
  if (!marginals)
    return [compare, planned(estimate, { block: file.read("Block", String), pooled: file.flag("Pooled") })];
  await file.atAsync("Marginals", async () =>
    parseMarginals(await readRows(marginals, {}, true), marginals, names),
  );
  return [compare, planned(readMarginals, { file: marginals })];
}

function conditionsFrom(file: Parameters, names: readonly string[], notices: string[]): Condition[] {
  const oneEach = (value: string): string[] => {
    const items = listOf(value);
    while (items.length > names.length && items.at(-1) === "") items.pop();
    if (items.length === names.length) return items;
    throw new InputError(
      `It lists ${items.length} for the ${counted(names.length, "variable")} of MVar. Give one each.`,
    );
  };
  const comparisons = file.read("MMet", (value) =>
    oneEach(value).map((name) => findComparison(name || equality.name)),
  );
  const texts = file.read("MThr", oneEach);
  return names.map((variable, i) => {
    const { name: metric, setting } = comparisons?.[i] ?? equality;
    return file.at(texts ? "MThr" : "MMet", () => {
      if (!texts?.[i] && setting !== "none")
        throw new InputError(`${metric}[${variable}] needs a ${setting} in MThr.`);
      const threshold = numberOf(texts?.[i] || "1");
      if (setting === "none" && threshold !== 1)
        notices.push(
          `${variable} is compared by ${metric}, which does not use its threshold ${threshold}. See MMet.`,
        );
      return checkCondition({ variable, metric, threshold }, names);
    });
  });
}

export function thresholdsFrom(file: Parameters): Thresholds {
  const read = (key: "TU" | "TM"): number | undefined =>
    file.read(key, (value) => checkThreshold("threshold", numberOf(value)));
  const given = {
    unmatch: read("TU") ?? DEFAULT_THRESHOLDS.unmatch,
    match: read("TM") ?? DEFAULT_THRESHOLDS.match,
  };
  return file.at(file.has("TU") ? "TU" : "TM", () => checkThresholds(given));
}
