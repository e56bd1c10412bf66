import type { Row } from "./batch.ts";

// What the cells of the first records say about their columns, by which a note is told from a record.

const MISSING =
  /^[([]?(n\.?\/?[adk]\.?|nan|null|nil|none|\\N|unk(nown)?|missing|refused|not \p{L}+|[-–—.?]+)?[)\]]?$/iu;
const MEASUREMENT =
  /^([-+<>]?\p{Sc}? ?[.,]?\d[\d.,/:' T-]*(e[-+]?\d+|Z| ?[%\p{Sc}])?|\d\d?[ -]?\p{L}{3}[ -]?\d{2,4}|true|false)$/iu;
const MOSTLY = 0.8;

/** Whether the cell is empty, or says that its value is unknown. */
export const isMissingWord = (cell: string): boolean => MISSING.test(cell);

/** Whether the cell is a number, an amount, a date, a time or a truth value. */
export const isMeasurement = (cell: string): boolean => MEASUREMENT.test(cell);

export const filledCells = ({ cells }: Row): string[] => cells.filter(Boolean);

export const knownValues = (records: readonly Row[], column: number): string[] =>
  records.map(({ cells }) => cells[column] ?? "").filter((cell) => !isMissingWord(cell));

/** Whether most known values of a column are measurements, so that a word is out of place in it. */
export function holdsMeasurements(records: readonly Row[], column: number): boolean {
  const values = knownValues(records, column);
  return values.length > 0 && values.filter(isMeasurement).length >= MOSTLY * values.length;
}
