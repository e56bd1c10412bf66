import { counted } from "../../../engine/words.ts";
import type { Row } from "../batch.ts";
import { filledCells, holdsMeasurements, isMeasurement, isMissingWord, knownValues } from "../cell-kinds.ts";
import { KEY_NAMES } from "../collect.ts";

const MAX_NOTE_ROWS = 50;

const LABEL =
  /^((data )?sources?|(foot)?notes?|n\.?b\.?|nota|notas|font[ei]|fuentes?|quellen?|bron|anmerkung(en)?|hinweis|remarks?|remarques?|legend[ae]?|key|contact|(last )?updated?|注|出典|资料来源)( \d+)?\s*[:：]|^(©|copyright\b)|^(generated|exported|printed|extracted|downloaded|created|prepared|last updated)( (on|at|by|from)\b|:)/i;
/** A footnote's mark, then text with a word in lower case. */
const FOOTNOTE = /^([*†‡¹²³]{1,3}|\(?[\da-z]\)|\[\d\])(.* )?\p{Ll}{3}/u;
const SENTENCE_END = /\p{Ll}{3}[.!]$|\d\.$|。$/u;
/** Words in lower case that are part of a personal name. */
const PARTICLE = /^(d[aeiou]s?|de[lnr]|dell[aeo]|degli|l[aeo]s?|v[ao]n|te[nr]|bint?|ibn|al|el|[eiy])$/;

const wordsOf = (text: string): string[] => text.split(/\s+/);
const isProse = (text: string): boolean =>
  text.endsWith("。") ||
  wordsOf(text).filter((word) => /^\p{Ll}/u.test(word) && !PARTICLE.test(word)).length >= 3;

/** Whether a lone cell belongs to the note under it: it is a heading, or the note goes on from it in mid-sentence. */
function opensNote(row: Row, note: Row): boolean {
  const [text, ...others] = filledCells(row);
  const continued = !/\d/.test(text) && /^\p{Ll}+ /u.test(filledCells(note)[0]);
  return others.length === 0 && (LABEL.test(`${text}:`) || continued);
}

/**
 * Takes the notes off the end of a sheet's rows. Nearly empty rows are held back until a fuller row follows or
 * the sheet ends. Of those at the end, the first that cannot be a record begins the notes.
 */
export class NotesBelow {
  /** For the import report, once the last rows have been filtered. */
  readonly report: string[] = [];
  private readonly width: number;
  private readonly records: Row[];
  private held: Row[] = [];
  /** The line of the last row that was let through. */
  private lastLine = 0;

  /** `sample` is the first rows under the header; `declaredEnd` is the last line of the table that the sheet defines. */
  constructor(
    private readonly header: Row,
    sample: readonly Row[],
    private readonly declaredEnd = Infinity,
  ) {
    this.width = filledCells(header).length;
    this.records = sample.slice(0, sample.findLastIndex((row) => !this.isSparse(row)) + 1);
  }

  /** The rows that are now known not to be notes. `last` tells that the sheet ends with these. */
  filter(rows: readonly Row[], last: boolean): Row[] {
    const all = [...this.held, ...rows];
    const full = all.findLastIndex((row) => row.line <= this.header.line || !this.isSparse(row));
    const passed = Math.max(full + 1, all.length - MAX_NOTE_ROWS);
    this.lastLine = all[passed - 1]?.line ?? this.lastLine;
    this.held = all.slice(passed);
    return all.slice(0, last ? passed + this.countRecords(this.held) : passed);
  }

  private isSparse(row: Row): boolean {
    const cells = filledCells(row);
    if (this.width < 2) return false;
    if (cells.length <= 2 && LABEL.test(cells[0])) return true;
    return cells.length === 1 || (2 * cells.length <= this.width && !cells.some(isMeasurement));
  }

  /** How many of the nearly empty rows at the end are kept. */
  private countRecords(tail: readonly Row[]): number {
    // Skipping a row must not change whether the first column supplies the record numbers.
    const keyed = KEY_NAMES.includes(filledCells(this.header)[0]);
    if (this.records.length === 0 || keyed) return tail.length;
    const lastRecord = tail.findLastIndex((row) => this.isPartialRecord(row));
    // The index from which rows are apart from the table: below its defined end, or after a blank row.
    let apart = Infinity;
    let kept = tail.length;
    for (const [index, row] of tail.entries()) {
      const previous = tail[index - 1]?.line ?? this.lastLine;
      if (row.line > previous + 1 || (row.line > this.declaredEnd && previous <= this.declaredEnd))
        apart = index;
      if (index <= lastRecord || !this.isNote(row, apart <= index)) continue;
      kept = apart === index - 1 && opensNote(tail[apart], row) ? apart : index;
      break;
    }
    if (kept > 0 && this.records.filter((row) => this.isSparse(row)).length < this.records.length / 10) {
      this.report.push(
        `Kept ${counted(kept, "nearly empty row")} at the end of the table, from line ${tail[0].line}. Remove any that is a note.`,
      );
    }
    if (kept < tail.length) {
      this.report.push(
        `Skipped ${counted(tail.length - kept, "row")} of notes below the table, from line ${tail[kept].line}.`,
      );
    }
    return kept;
  }

  /** Whether the row begins as the records do, and has a second value or a number. A note above it may be a subheading. */
  private isPartialRecord(row: Row): boolean {
    const column = this.header.cells.findIndex(Boolean);
    const first = row.cells[column] ?? "";
    if (first === "" || LABEL.test(first) || /^[*†‡]+$/.test(first)) return false;
    return filledCells(row).length > 1 || isMeasurement(first);
  }

  private isNote(row: Row, apart: boolean): boolean {
    const column = row.cells.findIndex(Boolean);
    const text = row.cells[column];
    const values = knownValues(this.records, column);
    const isUnlikeValues = (kind: (value: string) => boolean): boolean => kind(text) && !values.some(kind);
    if (isUnlikeValues((value) => LABEL.test(value))) return true;
    if (filledCells(row).length > 1 || isMissingWord(text)) return false;
    if (isUnlikeValues((value) => FOOTNOTE.test(value))) return true;
    if (holdsMeasurements(this.records, column))
      return isProse(text) || (apart && wordsOf(text).filter((word) => /\p{L}{2}/u.test(word)).length > 1);
    return isUnlikeValues(isProse) && (apart || SENTENCE_END.test(text));
  }
}
