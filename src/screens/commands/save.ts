import { counted } from "../../engine/words.ts";
import { checkFolder } from "../../workflow/batch/job.ts";
import { needsData } from "../../workflow/project/needs.ts";
import type { Recipe } from "../../workflow/project/recipe.ts";
import { exportTables, RESULT_FILES } from "../../workflow/save/export.ts";
import { listTables } from "../../workflow/save/tables.ts";
import type { Command } from "../command.ts";
import { choice, toggle } from "../form/choice-fields.ts";
import { form } from "../form/form.ts";
import { kindOf, shortPath } from "../form/paths.ts";
import { typedPath } from "../form/step-form.ts";
import { path, text } from "../form/text-fields.ts";
import { paragraph } from "../frame/text.ts";
import type { Ui } from "../ui.ts";
import { confirm } from "../widgets/confirm.tsx";
import { pick } from "../widgets/pick.tsx";
import { needsResult } from "./result.ts";

const toFile = { menu: "Save", group: "To file" } as const;

const outputFolder = (ui: Ui): string => typedPath(ui, ui.recipe.data.output.folder);

export async function confirmOverwrite(ui: Ui, file: string): Promise<void> {
  const text = `${shortPath(ui.places.cwd, file)} is there already.`;
  if (kindOf(file) === "file")
    await confirm(ui, {
      title: "Replace the file?",
      lines: (width) => paragraph(text, width),
      yes: "replace it",
    });
}

const isSaved = (recipe: Recipe, table: string): boolean =>
  recipe.done().some(({ step, params }) => {
    const saved = step.name === exportTables.name ? exportTables.schema.parse(params) : undefined;
    return saved?.tables.includes(table) && !saved.plain && saved.folder === recipe.data.output.folder;
  });

async function save(ui: Ui, table: string, plain?: boolean): Promise<void> {
  await ui.apply(exportTables, { tables: [table], plain, ...ui.recipe.data.output });
  ui.say(`  in ${outputFolder(ui)}`);
}

export const saveAll: Command = {
  ...toFile,
  title: "All result files",
  about: "Write the tables for analysis, Match.txt, PossibleMatch.txt and the residuals",
  needs: needsResult,
  done: (recipe) =>
    Object.keys(RESULT_FILES).every((table) => !recipe.data.tables[table] || isSaved(recipe, table)),
  async run(ui) {
    await ui.remote.saveResultFiles();
    const [{ title, lines }] = ui.recipe.summary().slice(-1);
    ui.report(title, [...lines, `in ${outputFolder(ui)}`]);
  },
};

const resultFile = (title: string, table: string): Command => ({
  ...toFile,
  title,
  about: `Write ${RESULT_FILES[table]} in the output folder`,
  needs: (recipe) => needsResult(recipe) ?? (recipe.data.tables[table] ? undefined : "a data set B"),
  done: (recipe) => isSaved(recipe, table),
  run: (ui) => save(ui, table),
});

const folder: Command = {
  ...toFile,
  title: "Choose output folder",
  about: "Where the files are written",
  async run(ui) {
    await form(ui, {
      title: "Choose output folder",
      fields: {
        folder: path("Folder", outputFolder(ui), { hint: "It is made when the first file is saved." }),
      },
      submit: (values) => ui.remote.setOutput({ folder: checkFolder(values.folder) }),
    });
    ui.say(`Files will be saved in ${outputFolder(ui)}`);
  },
};

const separator: Command = {
  ...toFile,
  title: "Change field separator",
  about: "What stands between the fields of the files",
  async run(ui) {
    const { output } = ui.recipe.data;
    const hint = "Otherwise a value that a spreadsheet would run as a formula gets an apostrophe before it.";
    const values = await form(ui, {
      title: "Change field separator",
      fields: {
        separator: text("Separator", output.separator.replace("\t", "tab").replace(" ", "space"), {
          hint: 'One character, or "tab" or "space".',
        }),
        verbatim: toggle("Values verbatim", output.verbatim, { hint }),
      },
      submit: (settings) => ui.remote.setOutput(settings),
    });
    ui.say(`The field separator is now ${values.separator}`);
  },
};

const anyTable: Command = {
  ...toFile,
  title: "Table selection",
  about: "Write any table to a file of its own name",
  needs: needsData,
  async run(ui) {
    const items = listTables(ui.recipe).map(({ name, rows }) => ({
      label: name,
      note:
        rows === undefined
          ? `made on request${name === "unmatchtable" ? ", and may be huge" : ""}`
          : counted(rows, "row"),
      value: name,
    }));
    await save(ui, await pick(ui, { title: "Table selection", items }), true);
  },
};

export const outputOrder: Command = {
  menu: "Utility",
  title: "Change Output Order Key",
  about: "Which data set comes first in the results",
  async run(ui) {
    const { first } = await form(ui, {
      title: "Change Output Order Key",
      fields: { first: choice("First data set", ["A", "B"], ui.recipe.data.output.first.toUpperCase()) },
      submit: (values) => ui.remote.setOutput({ first: values.first === "A" ? "a" : "b" }),
    });
    ui.say(`Data set ${first} now comes first in the results.`);
  },
};

export const SAVE_COMMANDS = [
  folder,
  separator,
  saveAll,
  resultFile("Match File", "matchtable"),
  resultFile("Possible match file", "possiblematchtable"),
  resultFile("Residual data-set A", "residual_dsa"),
  resultFile("Residual data-set B", "residual_dsb"),
  anyTable,
];
