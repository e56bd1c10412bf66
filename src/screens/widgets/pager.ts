import { fit, type Line, spansOf, styled, widest } from "../frame/text.ts";
import type { Binding } from "../screen.ts";
import type { Ui } from "../ui.ts";
import { Cursor } from "./cursor.ts";
import { Search } from "./search.ts";

const textOf = (line: Line): string =>
  spansOf(line)
    .map(({ text }) => text)
    .join("");

/** Shows lines to read. `/` keeps those that hold a text. */
export function page(
  ui: Ui,
  title: string,
  content: (width: number) => Line[],
  atEnd = false,
): Promise<void> {
  const cursor = new Cursor(atEnd ? Infinity : 0);
  const search = new Search(() => (cursor.index = 0));
  let starts = 1;
  let laid: { width: number; lines: Line[] } | undefined;
  return ui.show((close) => ({
    title,
    type: (character) => search.type(character),
    typing: () => search.open,
    bindings: () => [
      ...cursor.bindings(starts, "scroll"),
      ...search.bindings(),
      { keys: ["enter", "q"], label: "Enter", help: "close", run: () => close() },
    ],
    view({ width, height }) {
      if (laid?.width !== width) laid = { width, lines: content(width) };
      const lines = laid.lines.filter((line) => search.finds(textOf(line)));
      const above = search.view(width);
      const room = height - above.length - 1;
      starts = Math.max(1, lines.length - room + 1);
      cursor.index = Math.min(cursor.index, starts - 1);
      const shown = cursor.window(lines, room, cursor.index, cursor.index + room - 1);
      return [...above, ...shown, [styled("dim", cursor.more(lines.length))]];
    },
  }));
}

export function showKeys(ui: Ui, bindings: readonly Binding[]): Promise<void> {
  const room = widest(bindings.map(({ label }) => label)) + 3;
  const lines = bindings.map(({ label, help }) => [styled("accent", fit(label, room)), help]);
  return page(ui, "Keys", () => [...lines, "", "In lists, h j k l do the same as ← ↓ ↑ →."]);
}
