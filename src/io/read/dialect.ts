import { filledRows, type Row, usedCells } from "./batch.ts";
import { LineError } from "./faults.ts";
import { findHeader, isNumeric, SAMPLE_ROWS } from "./header.ts";
import { batchFor } from "./text-window.ts";
import { type Dialect, Tokenizer } from "./tokenizer.ts";

const USUAL = ["\t", ";", "|", ","];
/**
 * These characters also occur inside values, so one is accepted only if most rows then have the header's
 * width.
 */
const UNUSUAL = [..."\x1f\x01¦§~^:#$!*&%=@¬£\\/ "];

/** The start of a text. */
export interface Sample {
  text: Buffer;
  line: number;
  /** Whether it is the whole text. */
  last: boolean;
}

/**
 * The first rows that are not blank. They stop at a malformed row, which is reported later, on the full read.
 */
export function sampleRows({ text, line, last }: Sample, dialect: Dialect): Row[] {
  const batch = batchFor(text.length);
  batch.bytes.set(text);
  try {
    new Tokenizer(dialect, line).split(batch, text.length, last);
  } catch (error) {
    if (!(error instanceof LineError)) throw error;
    batch.count = batch.lines.findIndex((start) => start === 0 || start >= error.line);
    if (batch.count === 0 && dialect.quotes !== "none")
      return sampleRows({ text, line, last }, { ...dialect, quotes: "none" });
  }
  return filledRows(batch, SAMPLE_ROWS);
}

interface Trial {
  separator: string;
  width: number;
  /** The share of the records that have the header's width. */
  fit: number;
}

/** The separators under which the rows agree best with their header, best first; none for a single column. */
export function detectSeparators(sample: Sample, quoting: boolean, header: boolean): string[] {
  const best = (separators: string[]): Trial[] =>
    separators
      .filter((separator) => sample.text.includes(separator))
      .map((separator) => trial(sample, separator, quoting, header))
      .filter(({ width }) => width > 1)
      .sort((x, y) => y.fit - x.fit || y.width - x.width);
  let trials = best(USUAL);
  if (!(trials[0]?.fit > 0.5)) {
    const others = best(UNUSUAL).filter(({ fit }) => fit > 0.5);
    if (others.length > 0) trials = others;
  }
  return trials
    .filter(({ fit, width }) => fit === trials[0].fit && width === trials[0].width)
    .map(({ separator }) => separator);
}

function trial(sample: Sample, separator: string, quoting: boolean, header: boolean): Trial {
  const rows = sampleRows(sample, { separator, quotes: quoting ? "lenient" : "none" });
  const usual = USUAL.includes(separator);
  const top = header ? findHeader(rows) : 0;
  const [first, ...records] = rows.slice(top);
  const none = { separator, width: 0, fit: 0 };
  if (!first) return none;
  const width = first.cells.length;
  // A tab after each comma is padding.
  if (separator === "\t" && first.cells.slice(0, -1).every((cell) => /[;,|]$/.test(cell))) return none;
  const fitting = records.filter(
    (row) =>
      row.cells.length === width ||
      (row.cells.length >= usedCells(first) && usedCells(row) <= usedCells(first)),
  );
  const fit = records.length > 0 ? fitting.length / records.length : Number(usual);
  // Without a header, an unusual separator is not believed, except for spaces between numbers: a list of
  // names, dates or addresses is one column, even if every value contains a space or a slash.
  if (!header && !usual && !(separator === " " && records.every((row) => row.cells.every(isNumeric))))
    return none;
  if (!usual && top > 0 && (width < 4 || fit < 0.9)) return none;
  return !header && fit <= 0.5 && separator === "," ? none : { separator, width, fit };
}
