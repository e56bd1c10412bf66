// The result as entities: browsing them, and saving them for analysis.
import { join } from "node:path";
import { MERGE_CHOICES } from "../../engine/entities/merge.ts";
import { counted } from "../../engine/words.ts";
import { checkFolder } from "../../workflow/batch/job.ts";
import { sidesOf } from "../../workflow/data/linkage.ts";
import { fileLettersOf, mergeRule } from "../../workflow/entities/merge-rule.ts";
import { tablesForJob } from "../../workflow/entities/tables.ts";
import { needsData } from "../../workflow/project/needs.ts";
import { FILE_FORMATS } from "../../workflow/save/table-file.ts";
import { listTables } from "../../workflow/save/tables.ts";
import { browseClusters } from "../clusters/list-screen.ts";
import type { Command } from "../command.ts";
import { choice } from "../form/choice-fields.ts";
import { form } from "../form/form.ts";
import { shortPath } from "../form/paths.ts";
import { stepForm, typedPath } from "../form/step-form.ts";
import { path } from "../form/text-fields.ts";
import { needsResult } from "./result.ts";
import { confirmOverwrite } from "./save.ts";
import { columnsOf } from "./target.ts";

const NONE = "(none)";

export const clusterBrowser: Command = {
  menu: "Linkage Result",
  title: "Browse Clusters",
  about: "See the records of each entity; split one off, or join two clusters",
  needs: (recipe) => needsResult(recipe) ?? (recipe.has("model") ? undefined : "a full backup"),
  run: browseClusters,
};

const forAnalysis = { menu: "Save", group: "For analysis" } as const;

const exportCommand: Command = {
  ...forAnalysis,
  title: "Export a table",
  about: "Write linked, entities, merged or any other table as CSV, xlsx or Parquet",
  needs: needsData,
  async run(ui) {
    const { recipe } = ui;
    const names = listTables(recipe).map(({ name }) => name);
    await form(ui, {
      title: "Export a table",
      fields: {
        table: choice("Table", names, recipe.has("result") ? tablesForJob(recipe)[0] : undefined),
        format: choice("Format", FILE_FORMATS, "csv", {
          hint: "Your own columns are written as text, so codes keep their zeros.",
        }),
        folder: path("Folder", typedPath(ui, recipe.data.output.folder)),
      },
      verb: "write",
      async submit({ table, format, folder }) {
        const file = join(checkFolder(folder), `${table}.${format}`);
        await confirmOverwrite(ui, file);
        const rows = await ui.remote.exportTable(table, file);
        ui.say(`Wrote ${shortPath(ui.places.cwd, file)} (${counted(rows, "row")})`);
      },
    });
  },
};

const mergeCommand: Command = {
  ...forAnalysis,
  title: "Merged values",
  about: "Choose which value of an entity the table merged takes",
  needs: needsData,
  done: (recipe) => recipe.has("merge"),
  run(ui) {
    const { recipe } = ui;
    const { choose, prefer, newest } = recipe.find(mergeRule)?.params ?? {};
    const files = fileLettersOf(recipe);
    const columns = [...new Set(sidesOf(recipe.deduplicate).flatMap((side) => columnsOf(recipe, side)))];
    const given = (value: string): string | undefined => (value === NONE ? undefined : value);
    return stepForm(ui, mergeRule, {
      title: "Merged values",
      warning: undefined,
      fields: {
        prefer: choice("Prefer the file", [NONE, ...files], prefer?.toUpperCase(), {
          when: () => files.length > 1,
          hint: "The other files only fill its gaps.",
        }),
        newest: choice("Newest record by", [NONE, ...columns], newest, {
          hint: "A column of dates or numbers. Older records only fill the gaps.",
        }),
        choose: choice("Among the rest, take the", MERGE_CHOICES, choose, {
          hint: "The fullest value is the longest.",
        }),
      },
      params: (values) => ({
        choose: values.choose,
        prefer: given(values.prefer),
        newest: given(values.newest),
      }),
    });
  },
};

export const ANALYSIS_COMMANDS = [exportCommand, mergeCommand];
