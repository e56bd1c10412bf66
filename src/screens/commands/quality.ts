import { describeLinkRates, rateColumns } from "../../workflow/audit/link-rates.ts";
import { linkRules } from "../../workflow/teach/rules.ts";
import type { Command } from "../command.ts";
import { multiChoice } from "../form/choice-fields.ts";
import { stepForm } from "../form/step-form.ts";
import { paragraph } from "../frame/text.ts";
import { page } from "../widgets/pager.ts";
import { pick } from "../widgets/pick.tsx";
import { needsResult } from "./result.ts";

export const rulesCommand: Command = {
  menu: "Linkage Result",
  title: "Linking Rules",
  about: "Never link when a variable differs, or always link when one is equal",
  needs: linkRules.needs,
  done: (recipe) => recipe.has("rules"),
  run(ui) {
    const names = ui.recipe.variables.filter((name) => name !== ui.recipe.data.truth);
    const { never, always } = ui.recipe.find(linkRules)?.params ?? {};
    return stepForm(ui, linkRules, {
      title: "Linking Rules",
      warning: undefined,
      fields: {
        never: multiChoice("Never link if it differs", names, never, {
          optional: true,
          hint: "Space marks a variable. A missing value differs from nothing.",
        }),
        always: multiChoice("Always link if equal", names, always, {
          optional: true,
          hint: "For an identifier that you trust. A never rule outweighs it, and a decision in review both.",
        }),
      },
      params: (values) => values,
    });
  },
};

export const linkRateCommand: Command = {
  menu: "Linkage Result",
  title: "Link Rate by Variable",
  about: "See whether some groups are linked less often than others",
  needs: needsResult,
  async run(ui) {
    const items = rateColumns(ui.recipe).map((name) => ({ label: name, value: name }));
    const sections = (
      await ui.remote.linkRatesBy(await pick(ui, { title: "Link Rate by Variable", items }))
    ).map(describeLinkRates);
    await page(ui, "Link Rate by Variable", (width) =>
      sections.flatMap(({ title, lines }) => [...paragraph(title, width, "bold"), ...lines, ""]),
    );
  },
};
