import { Abandoned } from "../../engine/errors.ts";
import { Lines } from "../frame/lines.tsx";
import { filled, type Line, styled, widest } from "../frame/text.ts";
import { Jumped, type Size } from "../screen.ts";
import type { Ui } from "../ui.ts";
import { type Choice, Choices } from "./choices.tsx";
import { Cursor } from "./cursor.ts";
import { Search } from "./search.ts";

interface Item<T> extends Choice {
  /** Hidden search words. Items found only by these are listed after those found by their label or note. */
  keywords?: string;
  value: T;
}

interface PickSpec<T> {
  title: string;
  items: readonly Item<T>[];
  /** What stands above the list. */
  intro?(size: Size): Line[];
  /** Pass the same cursor again to come back to the same place. */
  cursor?: Cursor;
  /** Opens with the search on, under this prompt. */
  prompt?: string;
}

/** Lets the user choose from a list. Going back abandons the command. */
export async function pick<T>(ui: Ui, spec: PickSpec<T>): Promise<T> {
  const { title, items, cursor = new Cursor() } = spec;
  const search = new Search(() => (cursor.index = 0), spec.prompt);

  const shows = ({ label, note = "" }: Item<T>): boolean => search.finds(`${label} ${note}`);
  const found = (): Item<T>[] => [
    ...items.filter(shows).sort((x, y) => search.rank(x.label) - search.rank(y.label)),
    ...items.filter(
      (item) => !shows(item) && search.finds(`${item.label} ${item.note ?? ""} ${item.keywords ?? ""}`),
    ),
  ];
  const picked = await ui.show<Item<T>>((close) => ({
    title,
    type: (character) => search.type(character),
    typing: () => search.open,
    bindings() {
      const listed = found();
      cursor.index = Math.max(0, Math.min(cursor.index, listed.length - 1));
      return [
        ...cursor.bindings(listed.length),
        {
          keys: ["enter"],
          label: "Enter",
          help: "choose",
          run: () => listed.length > 0 && close(listed[cursor.index]),
        },
        ...search.bindings(),
      ];
    },
    view({ width, height }) {
      const most = height - Math.min(items.length, 7) - 2;
      const intro = spec.intro?.({ width, height: most }).slice(0, most) ?? [];
      const above = [...intro, ...(intro.length > 0 ? [""] : []), ...search.view(width)];
      const listed = found();
      const room = Math.min(width - 2, widest(items.map(({ label }) => label)) + 2);
      const shown = cursor.window(listed, height - above.length - 1);
      const below = filled(
        shown.length > 0 ? [] : ["  Nothing is found."],
        height - 1 - above.length - shown.length,
      );
      const current = Math.max(0, shown.indexOf(listed[cursor.index]));
      return (
        <>
          <Lines width={width} lines={above} />
          <Choices choices={shown} current={current} width={width} labelWidth={room} />
          <Lines width={width} lines={[...below, [styled("dim", cursor.more(listed.length))]]} />
        </>
      );
    },
  }));
  if (!picked) throw new Abandoned();
  return picked.value;
}

/**
 * Repeatedly lets the user choose an action and runs it, until an action returns true. Going back from an
 * action, or its failure, returns to the list; going back from the list, or jumping to a menu, abandons the
 * command.
 */
export async function repeat(ui: Ui, choose: () => Promise<() => unknown>): Promise<void> {
  for (let ended = false; !ended;) {
    const action = await choose();
    try {
      ended = (await action()) === true;
    } catch (error) {
      if (error instanceof Jumped) throw error;
      ui.complain(error);
    }
  }
}
