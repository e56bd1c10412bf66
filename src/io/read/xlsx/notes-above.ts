import type { Row } from "../batch.ts";
import { filledCells, holdsMeasurements, isMeasurement, isMissingWord } from "../cell-kinds.ts";
import { KEY_NAMES } from "../collect.ts";
import { commonest, findHeader, MAX_TITLE_ROWS, nameColumns } from "../header.ts";
import { judgeUnits } from "../units.ts";

/** Such as "Author:" with a value beside it. */
const isLabelled = (row: Row): boolean => /[:：]$/.test(filledCells(row)[0]);

/**
 * The index of the header among a sheet's first rows. Unlike the titles of a text file, notes may lie in any
 * column. `declaredLine` is the first line of the table that the sheet defines, if it defines one.
 *
 * A row that would be the header but for these notes stays so if it gives the `knownNames`.
 */
export function findSheetHeader(
  rows: readonly Row[],
  declaredLine?: number,
  knownNames?: readonly string[],
): number {
  const first = findHeader(rows);
  if (first >= rows.length || (knownNames && givesNames(rows[first], knownNames))) return first;
  for (let index = first + 1; index < rows.length - 1 && index <= MAX_TITLE_ROWS; index++) {
    const [above, candidate, below] = [rows.slice(first, index), rows[index], rows.slice(index + 1)];
    if (isHeaderUnder(above, candidate, below, candidate.line === declaredLine)) return index;
  }
  return first;
}

const givesNames = ({ cells }: Row, names: readonly string[]): boolean =>
  nameColumns(cells, KEY_NAMES, []).every((name, column) => cells[column] === "" || name === names[column]);

function isHeaderUnder(
  above: readonly Row[],
  header: Row,
  below: readonly Row[],
  declared: boolean,
): boolean {
  const width = filledCells(header).length;
  const isSparse = (row: Row): boolean => 2 * filledCells(row).length <= width || isLabelled(row);
  if (width < 2 || !isSparse(above[0]) || (!declared && !couldName(header, below))) return false;
  const measured = [...header.cells.keys()].filter((column) => holdsMeasurements(below, column));
  const isNote = (row: Row): boolean =>
    isLabelled(row) ||
    filledCells(row).length === 1 ||
    (filledCells(row).length < width && !measured.some((column) => isMeasurement(row.cells[column])));
  if (!above.every(isNote)) return false;
  if (declared) return true;
  if (measured.length > 0) return measured.every((column) => /^\p{L}/u.test(header.cells[column]));
  // In a table of words alone, only the layout tells a header from the first record.
  const setOff = header.line > above[above.length - 1].line + 1;
  if (setOff && above.length > 1 && above.every(isSparse)) return true;
  return width > 2 && above.every((row) => filledCells(row).length === 1 || isLabelled(row));
}

/** Whether the row has a word of its own for each column that the records fill. */
function couldName(row: Row, records: readonly Row[]): boolean {
  const names = filledCells(row);
  return (
    !isLabelled(row) &&
    names.length >= (commonest(records.map((record) => filledCells(record).length)) ?? 0) &&
    !names.some((name) => isMeasurement(name) || isMissingWord(name)) &&
    !records.some(({ cells }) => cells.some((cell, column) => cell !== "" && cell === row.cells[column])) &&
    judgeUnits(row, records) !== "units"
  );
}
