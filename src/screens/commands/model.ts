import { InputError } from "../../engine/errors.ts";
import { blocking } from "../../engine/space/blocking.ts";
import { counted } from "../../engine/words.ts";
import { contingency, needsContingency } from "../../workflow/model/contingency.ts";
import { equalityMatch } from "../../workflow/model/equality-match.ts";
import { estimate } from "../../workflow/model/estimate.ts";
import { readMarginals } from "../../workflow/model/read-marginals.ts";
import type { Recipe } from "../../workflow/project/recipe.ts";
import { fixedVariables } from "../../workflow/space/params.ts";
import { spaceParamsOf } from "../../workflow/space/space.ts";
import type { Command } from "../command.ts";
import { multiChoice, toggle } from "../form/choice-fields.ts";
import type { Fields } from "../form/field.ts";
import { stepForm, typedPath } from "../form/step-form.ts";
import { path } from "../form/text-fields.ts";
import { showTable } from "../table/screen.ts";
import { pick } from "../widgets/pick.tsx";
import { conditionFields, conditionOf, METRICS, UNUSED } from "./conditions.ts";
import { rules } from "./rules.ts";

const probabilistic = { menu: "Decision Model", group: "Probabilistic" } as const;

const byBlock = (recipe: Recipe): boolean => spaceParamsOf(recipe).method === blocking.name;

const equality: Command = {
  menu: "Decision Model",
  group: "Deterministic",
  title: "Equality match",
  about: "A pair is a match if it is equal on all the chosen variables",
  needs: equalityMatch.needs,
  done: (recipe) => recipe.find(equalityMatch) !== undefined,
  run: (ui) =>
    stepForm(ui, equalityMatch, {
      title: "Equality match",
      fields: {
        variables: multiChoice(
          "Matching key",
          ui.recipe.variables,
          ui.recipe.find(equalityMatch)?.params.variables,
        ),
      },
      params: (values) => values,
    }),
};

export const matchingVariables: Command = {
  ...probabilistic,
  title: "Matching Variables",
  about: "Choose the variables, their metrics and thresholds, and compare the pairs",
  needs: contingency.needs,
  done: (recipe) => recipe.find(contingency) !== undefined,
  run(ui) {
    const last = ui.recipe.find(contingency)?.params.conditions ?? [];
    const fixed = fixedVariables(spaceParamsOf(ui.recipe));
    const names = ui.recipe.variables.filter((name) => !fixed.includes(name));
    const fields = names.map((name) =>
      conditionFields(
        name,
        name,
        [UNUSED, ...METRICS],
        last.find(({ variable }) => variable === name),
      ),
    );
    if (names.length === 0)
      throw new InputError("Every variable is in the blocking key. Choose a smaller key.");
    return stepForm(ui, contingency, {
      title: "Matching Variables",
      intro: "Give a metric to at least three variables.",
      fields: Object.assign({}, ...fields) as Fields,
      verb: "compare",
      params: (values) => ({
        conditions: names
          .map((name) => conditionOf(values, name, name))
          .filter(({ metric }) => metric !== UNUSED),
      }),
    });
  },
};

const contingencyTable: Command = {
  ...probabilistic,
  title: "Contingency Table",
  about: "See how many pairs have each pattern of agreement",
  needs: needsContingency,
  run: (ui) => showTable(ui, "contingency_table"),
};

export const estimation: Command = {
  ...probabilistic,
  title: "EM Estimation",
  about: "Estimate the Fellegi-Sunter model; under Blocking, one for each block",
  needs: estimate.needs,
  done: (recipe) => recipe.find(estimate) !== undefined && recipe.find(estimate)?.params.block === undefined,
  run(ui) {
    if (!byBlock(ui.recipe)) return ui.apply(estimate, {});
    const hint =
      "A block whose estimation fails takes the model of all pairs together. Otherwise its records go to the residuals, as in RELAIS.";
    return stepForm(ui, estimate, {
      title: "EM Estimation of all blocks",
      fields: { pooled: toggle("Pool failed blocks", ui.recipe.find(estimate)?.params.pooled, { hint }) },
      verb: "estimate",
      params: ({ pooled }) => ({ pooled: pooled || undefined }),
    });
  },
};

const oneBlock: Command = {
  ...probabilistic,
  title: "EM on one block",
  about: "Model and link one block alone",
  needs: (recipe) => estimate.needs(recipe) ?? (byBlock(recipe) ? undefined : "Blocking"),
  done: (recipe) => recipe.find(estimate)?.params.block !== undefined,
  async run(ui) {
    const blocks = await ui.remote.records("block_modality", Infinity);
    const items = blocks.map(({ block, pairs }) => ({
      label: block,
      note: counted(Number(pairs), "pair"),
      value: block,
    }));
    await ui.apply(estimate, { block: await pick(ui, { title: "EM on one block", items }) });
  },
};

const marginals: Command = {
  ...probabilistic,
  title: "Read Marginals from File",
  about: "Take m, u and p from a file instead of estimating them",
  needs: readMarginals.needs,
  done: (recipe) => recipe.find(readMarginals) !== undefined,
  run: (ui) =>
    stepForm(ui, readMarginals, {
      title: "Read Marginals from File",
      fields: {
        file: path("File", typedPath(ui, ui.recipe.find(readMarginals)?.params.file), {
          hint: "Laid out like the table relais_marginals_probabilities.",
        }),
      },
      verb: "read",
      params: (values) => values,
    }),
};

export const MODEL_COMMANDS = [
  equality,
  rules,
  matchingVariables,
  contingencyTable,
  estimation,
  oneBlock,
  marginals,
];
