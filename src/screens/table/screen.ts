import type { CellPlace } from "../../engine/columns/search.ts";
import { formatCount, quoted } from "../../engine/words.ts";
import { filled, type Line, paragraph, styled } from "../frame/text.ts";
import type { Binding, Screen, Size } from "../screen.ts";
import type { Ui } from "../ui.ts";
import { page } from "../widgets/pager.ts";
import type { TablePage } from "./calls.ts";
import { Grid } from "./grid.ts";
import { Prompt } from "./prompt.ts";

/** The characters of a cell that are fetched for the grid, and for a row shown on its own. */
const IN_GRID = 400;
const IN_FULL = 20_000;

/** Shows a table of the project, fetching only the rows on the screen. */
export async function showTable(ui: Ui, name: string): Promise<void> {
  const first = await ui.remote.tablePage(name, 0, ui.size.height, IN_GRID);
  await ui.show(() => new TableScreen(ui, name, first));
}

class TableScreen implements Screen {
  private readonly grid: Grid;
  private row = 0;
  private top = 0;
  /** How many rows show. */
  private height = 1;
  private loading = false;
  private prompt?: Prompt;
  private sought = "";
  private found?: CellPlace;

  constructor(
    private readonly ui: Ui,
    readonly title: string,
    private page: TablePage,
  ) {
    this.grid = new Grid(/ds[ab]$|^(entities|merged)$/.test(title));
  }

  typing(): boolean {
    return this.prompt !== undefined;
  }

  type(character: string): boolean {
    return this.prompt?.editor.type(character) ?? false;
  }

  bindings(): Binding[] {
    if (this.prompt) return this.prompt.bindings();
    const { grid, row, height } = this;
    const by = (back: string[], rows: number) => (key: string) =>
      this.goTo(row + (back.includes(key) ? -rows : rows));
    const shift = (key: string): number =>
      (grid.left = Math.max(0, grid.left + (key === "left" || key === "h" ? -1 : 1)));
    return [
      { keys: ["up", "down", "k", "j"], label: "↑↓", help: "row", run: by(["up", "k"], 1) },
      { keys: ["left", "right", "h", "l"], label: "←→", help: "column", run: shift },
      {
        keys: ["pageup", "pagedown"],
        label: "PgUp PgDn",
        help: "a page up or down",
        minor: true,
        run: by(["pageup"], height),
      },
      {
        keys: ["home", "end"],
        label: "Home End",
        help: "to the first or the last row",
        minor: true,
        run: by(["home"], Infinity),
      },
      {
        keys: ["<", ">"],
        label: "< >",
        help: "to the first or the last column",
        minor: true,
        run: (key) => (grid.left = key === "<" ? 0 : Infinity),
      },
      {
        keys: ["/"],
        label: "/",
        help: "search",
        run: () => this.ask("Search", this.sought, (text) => this.find(1, text, row - 1)),
      },
      {
        keys: ["n", "N"],
        label: "n N",
        help: "the next or the previous row that has the text",
        minor: true,
        run: (key) => this.find(key === "n" ? 1 : -1),
      },
      {
        keys: ["g"],
        label: "g",
        help: "go to row",
        run: () => this.ask("Go to row", "", (text) => this.jump(text)),
      },
      { keys: ["enter"], label: "Enter", help: "whole row", run: () => this.showRow() },
    ];
  }

  view({ width, height }: Size): Line[] {
    if (this.height !== height - 2) {
      this.height = height - 2;
      this.ui.attempt(() => this.goTo(this.row));
    }
    const { grid, page, row } = this;
    // Until the rows that were asked for arrive, the last ones stay.
    const from = this.holds(this.top) ? this.top : page.from;
    const rows = page.rows.slice(from - page.from, from - page.from + this.height);
    const lines = grid.draw({ ...page, from, rows }, row, this.found, width);
    const columns = `${grid.left > 0 ? "← " : ""}columns ${grid.left + 1}-${grid.right + 1} of ${page.columns.length}`;
    const place = page.length > 0 ? `Row ${formatCount(row + 1)} of ${formatCount(page.length)}` : "No rows";
    const status = `${place} · ${columns}${grid.right + 1 < page.columns.length ? " →" : ""}${this.found ? " · n finds the next" : ""}`;
    return [...filled(lines, height - 1), this.prompt?.view(width) ?? [styled("dim", status)]];
  }

  private holds(top: number): boolean {
    const { from, rows, length } = this.page;
    return top >= from && Math.min(length, top + this.height) <= from + rows.length;
  }

  private place(row: number): void {
    const { length } = this.page;
    this.row = Math.max(0, Math.min(length - 1, row));
    this.top = Math.max(
      0,
      Math.min(Math.max(this.top, this.row - this.height + 1), this.row, length - this.height),
    );
  }

  /**
   * Moves to a row. While a page is being fetched, further moves only update the position, and the page for
   * the latest position is fetched next.
   */
  private async goTo(row: number): Promise<void> {
    this.place(row);
    if (this.loading) return;
    this.loading = true;
    try {
      while (!this.holds(this.top)) {
        const from = Math.max(0, this.top - this.height);
        this.page = await this.ui.background.tablePage(this.title, from, 3 * this.height, IN_GRID);
        this.place(this.row);
      }
    } catch (error) {
      this.top = this.page.from;
      this.place(this.top);
      throw error;
    } finally {
      this.loading = false;
    }
  }

  private ask(label: string, initial: string, answered: (text: string) => unknown): void {
    this.prompt = new Prompt(label, initial, (text) => {
      this.prompt = undefined;
      return text ? answered(text) : undefined;
    });
  }

  private async jump(text: string): Promise<void> {
    const digits = text.replace(/[, ]/g, "");
    const row = /^\d+$/.test(digits) ? Number(digits) : 0;
    if (row >= 1 && row <= this.page.length) return this.goTo(row - 1);
    this.ui.flash = styled(
      "warning",
      `${quoted(text)} is no row. Give a number from 1 to ${formatCount(this.page.length)}.`,
    );
  }

  private async find(step: 1 | -1, text = this.sought, after = this.row): Promise<void> {
    const { ui } = this;
    if (text === "") return void (ui.flash = styled("warning", "Press / to give a text first."));
    this.sought = text;
    const { found, wrapped, reached } = await ui.remote.findInTable(this.title, text, after, step);
    this.found = found;
    if (found) this.grid.reveal(found.column);
    if (reached !== undefined)
      ui.flash = styled(
        "warning",
        `Not found as far as this row. Press ${step > 0 ? "n" : "N"} to search on.`,
      );
    else if (!found) ui.flash = styled("warning", `No ${wrapped ? "" : "further "}row has ${quoted(text)}.`);
    else if (wrapped) ui.flash = styled("dim", `The search went on from the ${step > 0 ? "top" : "bottom"}.`);
    await this.goTo(found?.row ?? reached ?? this.row);
  }

  private async showRow(): Promise<void> {
    const { columns, rows } = await this.ui.remote.tablePage(this.title, this.row, 1, IN_FULL);
    if (rows.length === 0) return;
    const lines = (width: number): Line[] =>
      columns.flatMap((name, i) => paragraph(`${name}: ${rows[0][i]}`, width));
    return page(this.ui, `${this.title}, row ${formatCount(this.row + 1)}`, lines);
  }
}
