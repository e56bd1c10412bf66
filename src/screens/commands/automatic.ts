import type { Grading } from "../../engine/graded/columns/gradings.ts";
import { KINDS } from "../../engine/graded/columns/kinds.ts";
import { gradedModel } from "../../workflow/automatic/graded-model.ts";
import { CARDINALITIES, type CardinalityName } from "../../workflow/automatic/params.ts";
import { pairColumns } from "../../workflow/prepare/pair-columns.ts";
import { isReconciled } from "../../workflow/prepare/proposal.ts";
import { needsVariables } from "../../workflow/project/needs.ts";
import { type Recipe, summaryOf } from "../../workflow/project/recipe.ts";
import { rankOf } from "../../workflow/project/stages.ts";
import { describeEvaluation } from "../../workflow/result/evaluation.ts";
import { searchSpace } from "../../workflow/space/search-space.ts";
import type { Command } from "../command.ts";
import { choice, multiChoice } from "../form/choice-fields.ts";
import type { Entries, Field, Fields } from "../form/field.ts";
import { form } from "../form/form.ts";
import { builtOn, stepForm } from "../form/step-form.ts";
import { path } from "../form/text-fields.ts";
import { columns, paragraph } from "../frame/text.ts";
import { showTable } from "../table/screen.ts";
import { UNUSED } from "./conditions.ts";

const NONE = "(none)";
const automatic = { menu: "Decision Model", group: "Automatic" } as const;

const cardinalityField = (recipe: Recipe): Field<CardinalityName> =>
  choice("Links", CARDINALITIES, recipe.find(gradedModel)?.params.cardinality, {
    when: () => !recipe.deduplicate,
    hint: "Under 1:1 a record has one match at most. Under 1:N a record of A may have many, and under N:1 one of B.",
  });

export const automaticLinkage: Command = {
  ...automatic,
  title: "Automatic Linkage",
  about: "Let relais choose the search space, the comparisons and the thresholds",
  needs: needsVariables,
  async run(ui) {
    const { recipe } = ui;
    const { variables, data } = recipe;
    const graded = recipe.find(gradedModel)?.params.gradings.map(({ variable }) => variable) ?? variables;
    const unused = variables.filter((name) => !graded.includes(name) && name !== data.truth);
    const replaced = [...(recipe.has("space") ? [searchSpace.title] : []), ...builtOn(recipe, searchSpace)];

    await form(ui, {
      title: "Automatic Linkage",
      warning: replaced.length > 0 ? `This replaces: ${replaced.join(", ")}.` : undefined,
      fields: {
        ignore: multiChoice("Leave out", variables, unused, {
          optional: true,
          hint: "Variables that must take no part. Most often there is none: just press Enter.",
        }),
        truth: choice("Truth column", [NONE, ...variables], data.truth, {
          hint: "A column of true identities takes no part, and the result is scored against it.",
        }),
        cardinality: cardinalityField(recipe),
        nicknames: path("More nicknames", "", {
          placeholder: "only the common ones",
          hint: "A file with a name and its nicknames on each row.",
        }),
      },
      verb: "link",
      async preview({ ignore, truth }) {
        const { gradings, leftOut } = await ui.background.columnKinds([...ignore, truth]);
        return ({ width }) => [
          ...leftOut.flatMap(({ variable, reason }) =>
            paragraph(`Left out ${variable}: ${reason}.`, width, "dim"),
          ),
          ...columns([
            ["Variable", "Compared as"],
            ...gradings.map(({ variable, kind }) => [variable, kind]),
          ]),
        ];
      },
      async submit({ ignore, truth, cardinality, nicknames }) {
        const column = truth === NONE ? undefined : truth;
        const paired = isReconciled(ui.recipe);
        await ui.remote.linkAutomatically({ ignore, cardinality, nicknames: nicknames || undefined }, column);
        const made = ui.recipe.done().filter(({ step }) => rankOf(step.stage) >= rankOf("space"));
        const pairing = paired ? undefined : ui.recipe.find(pairColumns);
        for (const { title, lines } of [...(pairing ? [summaryOf(pairing)] : []), ...made.map(summaryOf)])
          ui.report(title, lines);
        if (column)
          ui.report(`Against the truth in ${column}`, describeEvaluation(await ui.remote.evaluate(column)));
      },
    });
  },
};

/**
 * The fields for one variable: its kind and, if an earlier variable is of the same kind (name or text), the
 * choice of a variable whose values may be swapped with its own.
 */
function gradingFields(name: string, earlier: readonly string[], gradings: readonly Grading[]): Fields {
  const own = gradings.find(({ variable }) => variable === name);
  const partner = own?.swap ?? gradings.find(({ swap }) => swap === name)?.variable;
  const peers = (entries: Entries): string[] => {
    const kind = entries[`kind ${name}`];
    return kind === "name" || kind === "text"
      ? earlier.filter((other) => entries[`kind ${other}`] === kind)
      : [];
  };
  return {
    [`kind ${name}`]: choice(name, [UNUSED, ...KINDS.map((kind) => kind.name)], own?.kind, {
      hint: "The kind of a variable sets how its values are read and measured.",
    }),
    [`swap ${name}`]: choice("  swaps with", (entries) => [NONE, ...peers(entries)], partner, {
      when: (entries) => peers(entries).length > 0,
      hint: "For values that are sometimes entered in each other's column, like given name and surname.",
    }),
  };
}

function gradingsOf(values: Entries, variables: readonly string[], before: readonly Grading[]): Grading[] {
  const used = variables.filter((name) => values[`kind ${name}`] !== UNUSED);
  return used.map((variable) => ({
    variable,
    kind: values[`kind ${variable}`] as string,
    swap: used.find((other) => values[`swap ${variable}`] === other || values[`swap ${other}`] === variable),
    role: before.find((grading) => grading.variable === variable)?.role,
  }));
}

const byHand: Command = {
  ...automatic,
  title: "Graded Model",
  about: "Set up or edit the automatic model by hand, on the present search space",
  needs: gradedModel.needs,
  done: (recipe) => recipe.find(gradedModel) !== undefined,
  async run(ui) {
    const { variables } = ui.recipe;
    const { gradings } = ui.recipe.find(gradedModel)?.params ?? (await ui.remote.suggestGradings());
    const fields = variables.map((name, i) => gradingFields(name, variables.slice(0, i), gradings));
    await stepForm(ui, gradedModel, {
      title: "Graded Model",
      fields: Object.assign({ cardinality: cardinalityField(ui.recipe) }, ...fields) as Fields,
      verb: "estimate",
      params: (values) => ({
        gradings: gradingsOf(values, variables, gradings),
        cardinality: values.cardinality as CardinalityName,
        nicknames: ui.recipe.find(gradedModel)?.params.nicknames,
      }),
    });
  },
};

const weights: Command = {
  ...automatic,
  title: "Graded Weights",
  about: "See what each level of agreement counts for",
  needs: (recipe) => (recipe.find(gradedModel) ? undefined : "a graded model"),
  run: (ui) => showTable(ui, "graded_weights"),
};

export const AUTOMATIC_COMMANDS = [automaticLinkage, byHand, weights];
