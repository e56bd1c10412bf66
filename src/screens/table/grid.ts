import type { CellPlace } from "../../engine/columns/search.ts";
import { formatCount } from "../../engine/words.ts";
import { fit, type Line, styled, widest } from "../frame/text.ts";
import type { TablePage } from "./calls.ts";

const GAP = " │ ";
const NUMBER = /^-?\d+(\.\d+)?(e[-+]\d+)?$/;

/** Columns of estimates, which tables store at full precision and the grid shows rounded. */
const ESTIMATES = ["r", "p_post", "m", "u", "p", "f_m", "f_u"];

/** Lays rows out in columns. A column only ever widens, so that scrolling does not shake the grid. */
export class Grid {
  /** The first column that shows, and the last that shows whole. */
  left = 0;
  right = 0;
  private readonly widths: number[] = [];
  private wanted?: number;

  /** `verbatim` is for tables of the user's own records, where no column is an estimate. */
  constructor(private readonly verbatim: boolean) {}

  /** Brings a column into view at the next drawing. */
  reveal(column: number): void {
    this.wanted = column;
  }

  draw(page: TablePage, current: number, found: CellPlace | undefined, width: number): Line[] {
    const { columns, from, length } = page;
    const margin = formatCount(length).length + 1;
    const room = width - margin;
    const rows = page.rows.map((row) => row.map((cell, i) => this.shown(columns[i], cell)));
    const most = Math.min(room - GAP.length, Math.max(32, width >> 1));
    const widths = columns.map((name, i) => {
      this.widths[i] = Math.max(this.widths[i] ?? 1, widest([name, ...rows.map((row) => row[i])]));
      return Math.min(most, this.widths[i]);
    });
    this.place(widths, room);
    const shown = [...columns.keys()].slice(this.left, this.right + 2);
    const numeric = new Set(shown.filter((i) => rows.every((row) => row[i] === "" || NUMBER.test(row[i]))));
    const aligned = (text: string, i: number): string =>
      fit(text, widths[i], numeric.has(i) ? "right" : "left");
    const heading = " ".repeat(margin) + shown.map((i) => GAP + aligned(columns[i], i)).join("");
    const body = rows.map((row, index): Line => {
      const at = from + index;
      const number = `${at === current ? "›" : " "}${formatCount(at + 1).padStart(margin - 1)}`;
      const style = at === current ? "inverse" : undefined;
      const hit = found?.row === at ? found.column : -1;
      const cells = shown.map((i) => (i === hit ? " │›" : GAP) + aligned(row[i], i));
      return [styled(style ?? "dim", number), styled(style, cells.join(""))];
    });
    return [[styled("bold", heading)], ...body];
  }

  private shown(column: string, cell: string): string {
    if (this.verbatim || !ESTIMATES.includes(column) || cell.length <= 8 || !NUMBER.test(cell)) return cell;
    const rounded = Number(cell).toPrecision(6);
    return rounded === "1.00000" && Number(cell) < 1 ? "0.999999" : rounded;
  }

  /** Settles which columns show: the wanted one among them, and no room left empty on the right. */
  private place(widths: readonly number[], room: number): void {
    const fits = (first: number, last: number): boolean =>
      widths.slice(first, last + 1).reduce((sum, width) => sum + width + GAP.length, 0) <= room;
    const firstFor = (last: number): number => {
      let first = last;
      while (first > 0 && fits(first - 1, last)) first--;
      return first;
    };
    if (this.wanted !== undefined)
      this.left = Math.min(this.wanted, Math.max(this.left, firstFor(this.wanted)));
    this.wanted = undefined;
    this.right = this.left = Math.max(0, Math.min(this.left, firstFor(widths.length - 1)));
    while (this.right + 1 < widths.length && fits(this.left, this.right + 1)) this.right++;
  }
}
