import { clipMiddle, type Line, type Span, styled, widthOf } from "../frame/text.ts";
import type { Binding } from "../screen.ts";
import { Cursor } from "../widgets/cursor.ts";
import type { Entries, Field, FieldOptions } from "./field.ts";

/**
 * A field's options: a fixed list, or a function of other fields, as the variables depend on the data set.
 */
type Options<T> = readonly T[] | ((entries: Entries) => readonly T[]);

const MOST_LINES = 5;

/** A row of options, along which the arrows and the first letters move. */
class Row<T extends string | number> {
  private readonly scroll = new Cursor();

  constructor(
    readonly options: () => readonly T[],
    private wanted: unknown,
  ) {}

  get current(): T {
    return this.options().find((option) => option === this.wanted) ?? this.options()[0];
  }

  /** Goes to the next option that begins with the character. */
  type(character: string): boolean {
    const options = this.options();
    const from = options.indexOf(this.current) + 1;
    const found = [...options.slice(from), ...options].find((option) =>
      String(option).toLowerCase().startsWith(character.toLowerCase()),
    );
    this.wanted = found ?? this.wanted;
    return /[\p{L}\p{N}]/u.test(character);
  }

  binding(help: string, ...more: string[]): Binding {
    const run = (key: string): void => {
      const options = this.options();
      const next = options.indexOf(this.current) + (key === "left" ? -1 : 1);
      this.wanted = options.at(key === "home" ? 0 : key === "end" ? -1 : next % options.length);
    };
    return { keys: ["left", "right", "home", "end", ...more], label: "←→", help, run };
  }

  view(width: number, mark: (option: T) => string, pointer = "  "): Line[] {
    const lines: Span[][] = [];
    const { current } = this;
    let [room, at] = [0, 0];
    for (const option of this.options()) {
      const label = clipMiddle(`${mark(option)} ${option}`, width - 1);
      if (widthOf(label) + 1 > room) room = lines.push([]) && width;
      room -= widthOf(label) + 2;
      const lit = option === current;
      lines[lines.length - 1].push(styled(lit ? "inverse" : undefined, label), {
        text: lit ? pointer : "  ",
      });
      if (lit) at = lines.length - 1;
    }
    const shown = this.scroll.window(lines, MOST_LINES, at);
    return lines.length > MOST_LINES ? [...shown, [styled("dim", this.scroll.more(lines.length))]] : shown;
  }
}

const reader =
  <T>(options: Options<T>, entries: () => Entries) =>
  (): readonly T[] =>
    typeof options === "function" ? options(entries()) : options;

export const choice = <T extends string | number>(
  label: string,
  options: Options<T>,
  initial?: T,
  more: FieldOptions = {},
): Field<T> => ({
  label,
  initial: initial ?? null,
  ...more,
  open(entry, { entries }) {
    const row = new Row(reader(options, entries), entry);
    return {
      entry: () => row.current,
      value: () => row.current,
      empty: () => row.current === undefined,
      type: (character) => row.type(character),
      bindings: () => [row.binding("choose", " ")],
      view: (width, focused) =>
        focused
          ? row.view(width, (option) => (option === row.current ? "(•)" : "( )"))
          : [String(row.current ?? "")],
    };
  },
});

/** Its value keeps the order of marking, which matters for a sorting key. */
export const multiChoice = (
  label: string,
  options: Options<string>,
  initial: readonly string[] = [],
  more: FieldOptions = {},
): Field<string[]> => ({
  label,
  initial,
  ...more,
  open(entry, { entries }) {
    let marked = entry as string[];
    const row = new Row(reader(options, entries), marked[0]);
    const value = (): string[] => marked.filter((option) => row.options().includes(option));
    const toggle = (): void => {
      marked = marked.includes(row.current)
        ? marked.filter((other) => other !== row.current)
        : [...marked, row.current];
    };
    return {
      entry: value,
      value,
      empty: () => value().length === 0,
      type: (character) => row.type(character),
      bindings: () => [row.binding("move"), { keys: [" "], label: "Space", help: "mark", run: toggle }],
      view(width, focused) {
        const chosen = value();
        if (focused) return row.view(width, (option) => `[${chosen.indexOf(option) + 1 || " "}]`, "‹ ");
        return [chosen.length > 0 ? chosen.join(", ") : [styled("dim", "none")]];
      },
    };
  },
});

export const toggle = (label: string, initial = false, more: FieldOptions = {}): Field<boolean> => ({
  label,
  initial,
  ...more,
  open(entry) {
    let on = entry as boolean;
    return {
      entry: () => on,
      value: () => on,
      empty: () => false,
      type(character) {
        if (/[yn]/i.test(character)) on = /y/i.test(character);
        return /[\p{L}\p{N}]/u.test(character);
      },
      bindings: () => [
        { keys: [" ", "left", "right"], label: "Space", help: "switch", run: () => (on = !on) },
      ],
      view: (_, focused) => [[styled(focused ? "inverse" : undefined, on ? "[x] Yes" : "[ ] No")]],
    };
  },
});
