import { counted, distinctNames, printable, quoted } from "../../engine/words.ts";
import { type Row, usedCells } from "./batch.ts";
import { isMissingWord } from "./cell-kinds.ts";

/** How many non-blank rows are looked at to find the separator and the header. */
export const SAMPLE_ROWS = 200;
export const MAX_TITLE_ROWS = 30;

export const isNumeric = (cell: string): boolean => /^[-+]?\d[\d.,/:-]*$/.test(cell);

/** The most frequent value; of several, the one that reaches that count first. */
export function commonest(values: readonly number[]): number | undefined {
  const counts = new Map<number | undefined, number>();
  let best: number | undefined;
  for (const value of values) {
    counts.set(value, (counts.get(value) ?? 0) + 1);
    if ((counts.get(value) ?? 0) > (counts.get(best) ?? 0)) best = value;
  }
  return best;
}

/** Whether a row holds a number where the next does too, as a record would and a header would not. */
export function looksLikeRecord(row: Row, next?: Row): boolean {
  return row.cells.some((cell, index) => isNumeric(cell) && isNumeric(next?.cells[index] ?? ""));
}

/**
 * The index of the header among the first non-blank rows. Rows above it are a title: much narrower than the
 * table, or set off by "#" or a blank line. In doubt the first row is the header, so that a row of the wrong
 * width is reported instead of being skipped as a title.
 */
export function findHeader(rows: readonly Row[]): number {
  for (let index = 1; index + 1 < rows.length && index <= MAX_TITLE_ROWS; index++) {
    const [candidate, ...below] = rows.slice(index);
    const width = usedCells(candidate);
    const setOff = candidate.line > rows[index - 1].line + 1;
    const above = rows.slice(0, index);
    const skippable = (row: Row): boolean =>
      isTitle(row, width, setOff) || labelsGroups(row, candidate, below[0]);
    if (!above.every(skippable) || !couldHead(candidate, below)) continue;
    return looksLikeRecord(candidate, below[0]) ? 0 : index;
  }
  return 0;
}

function couldHead(row: Row, below: readonly Row[]): boolean {
  const width = usedCells(row);
  const filled = commonest(below.map(usedCells));
  if (filled === undefined || width < 2 || 2 * width <= filled) return false;
  if (row.cells[0].startsWith("#") && width < filled) return false;
  return width <= (commonest(below.map(({ cells }) => cells.length)) ?? 0);
}

/**
 * Whether a row labels groups of columns, above the real header. It must be at least half empty, and the
 * header must have no gaps and no numbers, while the first record has a number.
 */
function labelsGroups({ cells }: Row, header: Row, record: Row): boolean {
  const width = usedCells(header);
  const sparse = cells.length === header.cells.length && 2 * cells.filter(Boolean).length <= width;
  const full = header.cells.filter(Boolean).length === width;
  // A first record may have "unknown" wherever the next has a number.
  const named = header.cells.some(
    (name, column) => isNumeric(record.cells[column] ?? "") && !isMissingWord(name),
  );
  return sparse && full && width > 2 && named && !header.cells.some(isNumeric);
}

function isTitle(row: Row, width: number, setOff: boolean): boolean {
  const used = usedCells(row);
  if (used >= width) return false;
  if (row.cells[0].startsWith("#") || (setOff && used < width - 1)) return true;
  // One bare word above two columns is more likely the name of a single column whose values hold a comma.
  return 2 * used <= width && (width > 2 || setOff || row.cells.length > 1 || /\s/.test(row.cells[0]));
}

/** Distinct, non-empty column names, none of them `reserved`. Says in `notes` what it changed. */
export function nameColumns(
  cells: readonly string[],
  reserved: readonly string[],
  notes: string[],
): string[] {
  const given = cells.map((cell) => printable(cell.replace(/\s*[\r\n]\s*/g, " ")));
  const filled = given.map((name, index) => name || `column_${index + 1}`);
  const names = distinctNames([...reserved, ...filled]).slice(reserved.length);
  const changes = names.flatMap((name, index) => {
    if (name === given[index]) return [];
    const cause =
      given[index] === ""
        ? "has no name"
        : reserved.includes(given[index])
          ? "has the name of the record key"
          : "repeats a name";
    return `Column ${index + 1} ${cause}, and is called ${quoted(name)}.`;
  });
  notes.push(...changes.slice(0, 5));
  if (changes.length > 5) notes.push(`Renamed likewise: ${counted(changes.length - 5, "more column")}.`);
  return names;
}
