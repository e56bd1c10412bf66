import { choose } from "../../../engine/choose.ts";
import { counted, printable, quoted } from "../../../engine/words.ts";
import type { Batch, Row } from "../batch.ts";
import { batchOf } from "../batch-writer.ts";
import { damaged, LineError } from "../faults.ts";
import { SAMPLE_ROWS } from "../header.ts";
import { checkExpansion } from "../limits.ts";
import type { ReadOptions, Source } from "../table.ts";
import { Archive } from "./archive.ts";
import { findSheetHeader } from "./notes-above.ts";
import { NotesBelow } from "./notes-below.ts";
import { SheetReader } from "./sheet.ts";
import { declaredTable, readWorkbook, type Workbook } from "./workbook.ts";

const KIND = "workbook";
const ADVICE = "Give that column a name, or clear the cell.";

/** Opens the named sheet, or the first visible one that holds something. */
export async function openWorkbook(path: string, options: ReadOptions): Promise<Source> {
  const wanted = options.sheet;
  const archive = await Archive.open(path).catch(damaged(KIND));
  try {
    const workbook = await readWorkbook(archive);
    const { sheets } = workbook;
    const candidates = wanted
      ? [choose("sheet", wanted, sheets)]
      : sheets.toSorted((x, y) => +x.hidden - +y.hidden);
    for (let index = 0; ; index++) {
      const source = await openSheet(archive, workbook, candidates[index], options);
      if (source.sample.length > 0 || index === candidates.length - 1) return source;
    }
  } catch (error) {
    archive.close();
    return damaged(KIND)(error);
  }
}

async function openSheet(
  archive: Archive,
  workbook: Workbook,
  sheet: Workbook["sheets"][0],
  options: ReadOptions,
): Promise<Source> {
  const reader = new SheetReader(workbook);
  const pieces = archive.stream(sheet.part, reader);
  while (reader.rows.length < SAMPLE_ROWS && !(await pieces.next()).done);
  const start = reader.rows.slice(0, SAMPLE_ROWS);
  // A table need not begin in column A.
  const margin = Math.min(...start.map(({ cells }) => cells.findIndex(Boolean)));
  const width = Math.max(0, ...start.map(({ cells }) => cells.length - margin));
  let unpacked = 0;

  function aligned({ line, cells }: Row): Row {
    if (cells.length > margin + width || cells.findIndex(Boolean) < margin) {
      throw new LineError(line, `A cell lies outside the columns of the header. ${ADVICE}`);
    }
    const row = { line, cells: Array.from({ length: width }, (_, index) => cells[margin + index] ?? "") };
    checkExpansion(archive.size, (unpacked += row.cells.reduce((size, cell) => size + cell.length + 1, 0)));
    return row;
  }
  const sample = start.map(aligned);
  const declared = await declaredTable(archive, sheet.part);
  // The rows of a side file are too few and too free in form to tell a note by.
  const hasNotes = !options.sideFile && sample.length > 0;
  const top = hasNotes ? findSheetHeader(sample, declared?.first, options.knownNames) : undefined;
  const below =
    top === undefined ? undefined : new NotesBelow(start[top], start.slice(top + 1), declared?.last);

  async function* batches(): AsyncGenerator<Batch> {
    for (let done = false; !done;) {
      done = (await pieces.next().catch(damaged(KIND))).done === true;
      const rows = reader.rows.splice(0);
      yield batchOf((below?.filter(rows, done) ?? rows).map(aligned), width);
    }
  }
  return {
    sample,
    top,
    batches: batches(),
    advice: ADVICE,
    async close() {
      await pieces.return(undefined);
      archive.close();
    },
    detected() {
      const others = workbook.sheets
        .filter((other) => other !== sheet)
        .map(({ name }) => quoted(printable(name)));
      const notes =
        !options.sheet && others.length > 0
          ? [`Other sheets were not read: ${others.slice(0, 10).join(", ")}.`]
          : [];
      if (reader.valueless > 0) {
        notes.push(
          `Taken as missing: ${counted(reader.valueless, "cell")} with an error or an uncalculated formula.`,
        );
      }
      notes.push(...(below?.report ?? []));
      return { description: `Excel workbook, sheet ${quoted(printable(sheet.name))}`, notes };
    },
  };
}
