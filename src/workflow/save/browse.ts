import { sliceFrame } from "../../engine/columns/frame.ts";
import { type CellPlace, CellSearch } from "../../engine/columns/search.ts";
import { rowCount, rowsOf, scanTable, type Table } from "../../engine/columns/table.ts";
import { InputError } from "../../engine/errors.ts";
import { formatCount } from "../../engine/words.ts";

/** A streamed table is walked to reach a row, at some tens of millions of rows a second. */
const FURTHEST_STREAMED = 1e9;
/** The rows of a streamed table that are kept on either side of those shown, and that one search looks through. */
const MARGIN = 500;
const SEARCH_SPAN = 500_000;

export interface SearchOutcome {
  found?: CellPlace;
  /** The search went past one end of the table. */
  wrapped?: boolean;
  /** The last row looked at, where a streamed table goes on beyond it. */
  reached?: number;
}

/** Reads and searches a table a screen at a time. */
export class TableBrowser {
  private window = { from: 0, rows: [] as string[][] };
  private search?: CellSearch;

  constructor(readonly table: Table) {}

  /** For a streamed table this is an upper bound until its end is met. */
  get length(): number {
    return rowCount(this.table);
  }

  rows(from: number, count: number): string[][] {
    if ("frame" in this.table) return rowsOf(this.table, from, count);
    const end = Math.min(this.length, from + count);
    if (from < this.window.from || end > this.window.from + this.window.rows.length) this.fill(from, count);
    return this.window.rows.slice(from - this.window.from, end - this.window.from);
  }

  /** The nearest row after `row` that holds the text, or with `step` -1 before it. */
  find(text: string, row: number, step: 1 | -1): SearchOutcome {
    if (this.search?.text !== text) this.search = new CellSearch(text);
    const { search, length } = this;
    const span = "frame" in this.table ? length : SEARCH_SPAN;
    const [from, to] =
      step > 0 ? [row + 1, Math.min(length, row + 1 + span)] : [Math.max(0, row - span), row];
    const found = this.findBetween(search, from, to, step);
    if (found) return { found };
    if (step > 0 ? to < length : from > 0) return { reached: step > 0 ? to - 1 : from };
    if (length > span) return {};
    return { found: this.findBetween(search, 0, length, step), wrapped: true };
  }

  private findBetween(search: CellSearch, from: number, to: number, step: 1 | -1): CellPlace | undefined {
    let found: CellPlace | undefined;
    let at = from;
    scanTable(this.table, from, (frame) => {
      const place = search.find(sliceFrame(frame, 0, to - at), step);
      if (place) found = { ...place, row: at + place.row };
      at += frame.length;
      return at < to && !(found && step > 0);
    });
    return found;
  }

  private fill(wanted: number, count: number): void {
    if (wanted > FURTHEST_STREAMED) {
      throw new InputError(
        `This table is made as it is read, and is shown up to row ${formatCount(FURTHEST_STREAMED)}.`,
      );
    }
    const from = Math.max(0, wanted - MARGIN);
    const rows = rowsOf(this.table, from, count + 2 * MARGIN);
    this.window = { from, rows };
  }
}
