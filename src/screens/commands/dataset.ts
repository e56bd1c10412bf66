import { basename } from "node:path";
import { associate } from "../../engine/columns/linkage.ts";
import { parseSeparator } from "../../io/read/separator.ts";
import { type FileSource, readFiles, type ReadParams } from "../../workflow/data/read-files.ts";
import type { Command } from "../command.ts";
import { choice, toggle } from "../form/choice-fields.ts";
import type { Entries, ValuesOf } from "../form/field.ts";
import { form } from "../form/form.ts";
import { kindOf } from "../form/paths.ts";
import type { Drawing } from "../form/preview.ts";
import { builtOn, typedPath } from "../form/step-form.ts";
import { path, text } from "../form/text-fields.ts";
import { columns, type Line, paragraph, styled } from "../frame/text.ts";
import type { Ui } from "../ui.ts";
import { confirm } from "../widgets/confirm.tsx";
import { missingField, missingOf } from "./missing.ts";

/** Asks for confirmation if reading new data would discard steps done on the present data. */
export async function confirmNewData(ui: Ui): Promise<void> {
  const titles = builtOn(ui.recipe, { stage: "dataset" });
  if (titles.length === 0) return;
  const text = `This drops the present data, and with them: ${titles.join(", ")}.\nTo keep them, create a full backup first, or start a new project.`;
  await confirm(ui, {
    title: "Replace the data?",
    lines: (width) => paragraph(text, width),
    yes: "replace them",
  });
}

const QUOTING = { detect: undefined, "as in CSV": true, "plain text": false };

async function previewOf(ui: Ui, sources: readonly FileSource[]): Promise<Drawing | undefined> {
  const present = sources.filter(({ file }) => kindOf(file) === "file");
  const previews = await Promise.all(
    present.map(({ file, ...options }) => ui.background.previewFile(file, options)),
  );
  const common =
    previews.length === 2 && associate(previews[0].names, previews[1].names).map(({ name }) => name);
  const last: Line[] = !common
    ? []
    : common.length > 0
      ? [`In common: ${common.join(", ")}`]
      : [
          [
            styled(
              "warning",
              "No column name is in common. Schema Reconciliation pairs them by their values.",
            ),
          ],
        ];
  return ({ height }) => {
    const each = Math.max(2, Math.floor((height - last.length) / previews.length));
    const tables = previews.flatMap(({ names, rows, detected }, i) => {
      const title = `${"AB"[sources.indexOf(present[i])]}: ${basename(present[i].file)}, ${detected.description}`;
      return [[styled("accent", title)], ...columns([names, ...rows], 16)].slice(0, each);
    });
    return [...tables, ...last];
  };
}

export const fromFiles: Command = {
  menu: "Dataset",
  title: "Read from input files",
  about: "Two files to link, or one to deduplicate: text, Excel or Parquet",
  done: (recipe) => recipe.find(readFiles) !== undefined,
  run(ui) {
    const { a, b, missing } = ui.recipe.find(readFiles)?.params ?? {};
    const linking = ({ deduplicate }: Entries): boolean => !deduplicate;
    const detailed = ({ more }: Entries): boolean => Boolean(more);
    const ofA = { when: detailed, placeholder: "detect" };
    const ofB = { ...ofA, when: (entries: Entries) => detailed(entries) && linking(entries) };
    const separator = 'One character, or "tab" or "space".';
    const encoding = "Such as utf-8, utf-16 or windows-1252.";
    const sheet = { placeholder: "the first", hint: "For an Excel workbook." };
    const id = {
      placeholder: "none",
      hint: "By it an update knows a record again, even when it has changed.",
    };
    const fields = {
      fileA: path("Data set A", typedPath(ui, a?.file), {
        hint: "The first row names the columns. Tab completes the path.",
      }),
      fileB: path("Data set B", typedPath(ui, b?.file), {
        when: linking,
        hint: "To find duplicates in A alone, switch on Deduplication below.",
      }),
      deduplicate: toggle("Deduplication", a !== undefined && b === undefined, {
        hint: "Look for the duplicates within A.",
      }),
      more: toggle("Separator and more", false, {
        hint: "For an id column, or if the preview shows that something was detected wrongly.",
      }),
      separatorA: text("  Separator of A", a?.separator?.replace("\t", "tab"), { ...ofA, hint: separator }),
      separatorB: text("  Separator of B", b?.separator?.replace("\t", "tab"), { ...ofB, hint: separator }),
      encodingA: text("  Encoding of A", a?.encoding, { ...ofA, hint: encoding }),
      encodingB: text("  Encoding of B", b?.encoding, { ...ofB, hint: encoding }),
      sheetA: text("  Sheet of A", a?.sheet, { ...ofA, ...sheet }),
      sheetB: text("  Sheet of B", b?.sheet, { ...ofB, ...sheet }),
      idA: text("  Id column of A", a?.id, { ...ofA, ...id }),
      idB: text("  Id column of B", b?.id, { ...ofB, ...id }),
      quotes: choice(
        "  Quotes",
        Object.keys(QUOTING) as (keyof typeof QUOTING)[],
        a?.quoting === undefined ? "detect" : a.quoting ? "as in CSV" : "plain text",
        { when: detailed },
      ),
      missing: missingField("  Missing values", missing, detailed),
    };
    const paramsOf = (values: ValuesOf<typeof fields>): ReadParams => {
      const source = (side: "A" | "B"): FileSource => ({
        file: values[`file${side}`],
        separator: parseSeparator(values[`separator${side}`]),
        encoding: values[`encoding${side}`] || undefined,
        quoting: QUOTING[values.quotes],
        sheet: values[`sheet${side}`] || undefined,
        id: values[`id${side}`] || undefined,
      });
      return {
        a: source("A"),
        b: values.deduplicate ? undefined : source("B"),
        missing: missingOf(values.missing),
      };
    };
    return form(ui, {
      title: "Read from input files",
      fields,
      verb: "read",
      preview(values) {
        const params = paramsOf(values);
        return previewOf(ui, params.b ? [params.a, params.b] : [params.a]);
      },
      async submit(values) {
        await confirmNewData(ui);
        await ui.apply(readFiles, paramsOf(values));
      },
    });
  },
};
