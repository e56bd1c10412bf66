import { DEFAULT_BLOCK_LIMIT } from "../../engine/profile/blocks.ts";
import { formatCount } from "../../engine/words.ts";
import { accuracy, consistency, frequencies, profile } from "../../workflow/profile/profiling.ts";
import type { Command } from "../command.ts";
import { choice, multiChoice } from "../form/choice-fields.ts";
import { form } from "../form/form.ts";
import { stepForm } from "../form/step-form.ts";
import { number, path, text } from "../form/text-fields.ts";
import { columns, type Line, paragraph } from "../frame/text.ts";
import type { Ui } from "../ui.ts";
import { Cursor } from "../widgets/cursor.ts";
import { page } from "../widgets/pager.ts";
import { pick, repeat } from "../widgets/pick.tsx";
import {
  adequacyRows,
  correlationRows,
  frequencyLines,
  indicatorLines,
  suggestionLines,
} from "./profiling-pages.ts";

const MOST_BARS = 200;

const item = (title: string, about: string, run: Command["run"], group?: string): Command => ({
  menu: "Data Profiling",
  group,
  title,
  about,
  needs: profile.needs,
  run,
});

const indicator = (title: string, about: string, run: Command["run"]): Command =>
  item(title, about, run, "Indicators");

/** Runs the profiling step, unless it last ran with the same parameters and no preprocessing has followed. */
async function ensureProfile(
  ui: Ui,
  params: { variables?: string[]; blockLimit?: number } = {},
): Promise<void> {
  const last = ui.recipe
    .done()
    .findLast(({ step }) => step.name === profile.name || step.stage === "prepare");
  if (last?.step.name !== profile.name || JSON.stringify(last.params) !== JSON.stringify(params))
    await ui.apply(profile, params);
}

const explained = (ui: Ui, title: string, about: string, lines: (width: number) => Line[]): Promise<void> =>
  page(ui, title, (width) => [...paragraph(about, width, "dim"), "", ...lines(width)]);

const suggestions = (title: string, use: string): Command =>
  item(title, `Which variables suit ${use}, best first, and why`, async (ui) => {
    await ensureProfile(ui);
    const ranked = (await ui.remote.records("suggestions", Infinity)).filter((row) => row.use === use);
    const indicators = await ui.remote.records("indicators", Infinity);
    await page(ui, title, (width) => suggestionLines(ranked, indicators, width));
  });

const simple = (title: string, about: string): Command =>
  indicator(title, about, async (ui) => {
    await ensureProfile(ui);
    const rows = await ui.remote.records("indicators", Infinity);
    await explained(ui, title, `${about}.`, (width) => indicatorLines(rows, title.toLowerCase(), width));
  });

const separator = text("Its separator", "", { placeholder: "detect" });

export const PROFILING_COMMANDS = [
  suggestions("Blocking Variables", "blocking"),
  suggestions("Matching Variables", "matching"),
  simple("Completeness", "The share of the records that have a value"),
  indicator("Accuracy", "The share of a variable's values that a dictionary has", (ui) =>
    stepForm(ui, accuracy, {
      title: "Accuracy",
      fields: {
        variable: choice("Variable", ui.recipe.variables),
        file: path("Dictionary", "", { hint: "A file with one right value on each row." }),
        separator,
      },
      verb: "measure",
      params: (values) => ({ ...values, separator: values.separator || undefined }),
    }),
  ),
  indicator("Consistency", "The share of the records whose two values a file allows together", (ui) =>
    stepForm(ui, consistency, {
      title: "Consistency",
      fields: {
        variable: choice("Variable", ui.recipe.variables),
        other: choice("Other variable", ({ variable }) =>
          ui.recipe.variables.filter((name) => name !== variable),
        ),
        file: path("Allowed pairs", "", {
          hint: "A file with a value of each of the two variables on each row.",
        }),
        separator,
      },
      verb: "measure",
      params: (values) => ({ ...values, separator: values.separator || undefined }),
    }),
  ),
  simple("Categories", "The number of different values"),
  indicator("Frequency Distribution", "The commonest values of a variable, as bars", (ui) => {
    const cursor = new Cursor();
    const show = async (variable: string): Promise<void> => {
      await ui.apply(frequencies, { variable });
      const sides = await ui.remote.commonest(variable, MOST_BARS);
      const about = `Up to ${MOST_BARS} values, commonest first. The table frequency_distribution has all.`;
      await explained(ui, `Frequency Distribution of ${variable}`, about, (width) =>
        frequencyLines(sides, width),
      );
    };
    const items = ui.recipe.variables.map((label) => ({ label, value: () => show(label) }));
    return repeat(ui, () => pick(ui, { title: "Frequency Distribution", items, cursor }));
  }),
  simple("Entropy", "How evenly the values are spread, from 0 for one value to 1"),
  indicator(
    "Blocking Adequacy",
    "The share of a variable's blocks that stay under a number of pairs",
    async (ui) => {
      const { limit } = await form(ui, {
        title: "Blocking Adequacy",
        fields: { limit: number("Pairs in a block", DEFAULT_BLOCK_LIMIT, { least: 1, whole: true }) },
        verb: "measure",
        submit: (values) =>
          ensureProfile(ui, values.limit === DEFAULT_BLOCK_LIMIT ? {} : { blockLimit: values.limit }),
      });
      const rows = adequacyRows(await ui.remote.records("blocking_adequacy", Infinity));
      await explained(
        ui,
        "Blocking Adequacy",
        `The share of the blocks with fewer than ${formatCount(limit)} pairs.`,
        () => columns(rows),
      );
    },
  ),
  indicator("Correlation", "How strongly two variables are associated", async (ui) => {
    await form(ui, {
      title: "Correlation",
      fields: {
        variables: multiChoice("Variables", ui.recipe.variables, [], {
          optional: true,
          hint: "With none marked, the ten strongest are taken.",
        }),
      },
      verb: "measure",
      submit: ({ variables }) => ensureProfile(ui, variables.length > 0 ? { variables } : {}),
    });
    const rows = correlationRows(await ui.remote.records("correlation", Infinity), ui.recipe.deduplicate);
    await explained(ui, "Correlation", "1 is independence; at 0 one variable determines the other.", () =>
      columns(rows),
    );
  }),
];
