import type { Binding } from "../screen.ts";

/** A place in a list that scrolls. */
export class Cursor {
  private top = 0;
  private page = 1;

  constructor(public index = 0) {}

  /** The keys of every list. */
  bindings(count: number, help = "move"): Binding[] {
    const to = (index: number): void => void (this.index = Math.max(0, Math.min(count - 1, index)));
    const by = (back: boolean, step: number): void => to(this.index + (back ? -step : step));
    return [
      { keys: ["up", "down", "k", "j"], label: "↑↓", help, run: (key) => by(key === "up" || key === "k", 1) },
      {
        keys: ["pageup", "pagedown"],
        label: "PgUp PgDn",
        help: "a page up or down",
        minor: true,
        run: (key) => by(key === "pageup", this.page),
      },
      {
        keys: ["home", "end"],
        label: "Home End",
        help: "to the first or the last",
        minor: true,
        run: (key) => to(key === "home" ? 0 : count),
      },
    ];
  }

  /** The rows that show, moved as little as will bring the rows `first` to `last` into view. */
  window<T>(rows: readonly T[], height: number, first = this.index, last = first): T[] {
    this.page = Math.max(1, height - 1);
    this.top = Math.max(0, Math.min(Math.max(this.top, last - height + 1), first, rows.length - height));
    return rows.slice(this.top, this.top + height);
  }

  /** Arrows for the rows that the last window left out. */
  more(count: number): string {
    const arrows = (this.top > 0 ? "↑" : "") + (this.top + this.page + 1 < count ? "↓" : "");
    return arrows && `${arrows} more`;
  }
}
