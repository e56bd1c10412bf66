import { checkCondition, formatCondition } from "../../engine/compare/condition.ts";
import { InputError } from "../../engine/errors.ts";
import { formatRule, parseRule } from "../../engine/model/rule-text.ts";
import { type Rule, ruleWeights } from "../../engine/model/rules.ts";
import { listOf, numberOf } from "../../workflow/batch/parameters.ts";
import { ruleBased } from "../../workflow/model/rule-based.ts";
import type { Command } from "../command.ts";
import { choice } from "../form/choice-fields.ts";
import { form } from "../form/form.ts";
import { text } from "../form/text-fields.ts";
import { type Line, paragraph, styled } from "../frame/text.ts";
import type { Ui } from "../ui.ts";
import { Cursor } from "../widgets/cursor.ts";
import { pick, repeat } from "../widgets/pick.tsx";
import { conditionFields, conditionOf, METRICS } from "./conditions.ts";

/** A rule being built. Its last sub-rule is empty after Or. */
class Draft {
  subRules: Rule = [[]];
  private given?: number[];

  constructor(private readonly ui: Ui) {
    const last = ui.recipe.find(ruleBased)?.params;
    if (last) [this.subRules, this.given] = [parseRule(last.rule, ui.recipe.variables), last.weights];
  }

  get rule(): Rule {
    return this.subRules.filter((subRule) => subRule.length > 0);
  }

  /**
   * The weights that the user gave, while their number equals that of the sub-rules; otherwise the defaults.
   */
  get weights(): number[] {
    return ruleWeights(this.rule, this.given?.length === this.rule.length ? this.given : undefined);
  }

  lines(width: number): Line[] {
    if (this.rule.length === 0)
      return paragraph("A pair is a match if it meets all the conditions of one sub-rule.", width, "dim");
    return this.subRules.flatMap((subRule, i) => [
      [
        styled(
          "dim",
          `${i > 0 ? "Or" : "Match if"}${subRule.length > 0 ? ` (weight ${this.weights[i]})` : " …"}`,
        ),
      ],
      ...(subRule.length > 0
        ? paragraph(`  ${subRule.map(formatCondition).join(" And ")}`, width, "bold")
        : []),
    ]);
  }

  add(): Promise<unknown> {
    const { variables } = this.ui.recipe;
    return form(this.ui, {
      title: "Rule based › Add Condition",
      fields: { variable: choice("Variable", variables), ...conditionFields("", "Metric", METRICS) },
      verb: "add",
      submit: (values) =>
        this.subRules.at(-1)?.push(checkCondition(conditionOf(values, "", values.variable), variables)),
    });
  }

  or(): void {
    this.subRules = [...this.complete(), []];
  }

  undo(): void {
    if (!this.subRules.at(-1)?.pop() && this.subRules.length > 1) this.subRules.pop();
  }

  weigh(): Promise<unknown> {
    const hint = "One for each sub-rule, between commas. In Linkage 1:1 the heavier wins.";
    const rule = this.complete();
    return form(this.ui, {
      title: "Rule based › Weights",
      fields: { weights: text("Weights", this.weights.join(", "), { hint }) },
      submit: ({ weights }) => (this.given = ruleWeights(rule, listOf(weights).map(numberOf))),
    });
  }

  edit(): Promise<unknown> {
    const hint = "Like: Equality[CITY] And JaroWinkler[ADDRESS]>=0.9 Or Equality[CODE]";
    return form(this.ui, {
      title: "Rule based › Edit as text",
      fields: { rule: text("Rule", formatRule(this.rule), { hint }) },
      preview:
        ({ rule }) =>
        ({ width }) =>
          rule ? paragraph(rule, width) : [],
      submit: ({ rule }) => (this.subRules = parseRule(rule, this.ui.recipe.variables)),
    });
  }

  async apply(): Promise<true> {
    await this.ui.apply(ruleBased, { rule: formatRule(this.complete()), weights: this.weights });
    return true;
  }

  private complete(): Rule {
    if (this.rule.length === 0) throw new InputError("Add a condition first.");
    return this.rule;
  }
}

/**
 * Unfinished rules, kept so that leaving the rule builder loses nothing. Each lasts until the project
 * changes.
 */
const drafts = new WeakMap<object, Draft>();

export const rules: Command = {
  menu: "Decision Model",
  group: "Deterministic",
  title: "Rule based",
  about: "Build a rule from conditions joined by And and Or",
  needs: ruleBased.needs,
  done: (recipe) => recipe.find(ruleBased) !== undefined,
  run(ui) {
    const draft = drafts.get(ui.recipe) ?? new Draft(ui);
    drafts.set(ui.recipe, draft);
    const cursor = new Cursor();
    const items = [
      { label: "Add Condition", note: "to the last sub-rule, with And", value: () => draft.add() },
      { label: "Or", note: "begin another sub-rule", value: () => draft.or() },
      { label: "Remove the last", value: () => draft.undo() },
      { label: "Weights", value: () => draft.weigh() },
      { label: "Edit as text", value: () => draft.edit() },
      { label: "Apply the rule", value: () => draft.apply() },
    ];
    return repeat(ui, () =>
      pick(ui, {
        title: "Rule based",
        items,
        cursor,
        intro: ({ width, height }) => draft.lines(width).slice(-height),
      }),
    );
  },
};
