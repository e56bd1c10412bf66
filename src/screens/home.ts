import { type Command, lackOf, MENUS, placeOf, runCommand } from "./command.ts";
import { KEYWORDS } from "./commands/keywords.ts";
import { nextCommand } from "./commands/next.ts";
import { COMMANDS } from "./commands/registry.ts";
import { exit } from "./commands/utility.ts";
import { filled, fit, type Line, rule, type Span, spansOf, styled, widest, widthOf } from "./frame/text.ts";
import { outputPane, showOutput } from "./output.ts";
import type { Binding, Screen, Size } from "./screen.ts";
import type { Ui } from "./ui.ts";
import { Cursor } from "./widgets/cursor.ts";

import { pick } from "./widgets/pick.tsx";

const MENU_WIDTH = widest(MENUS) + 4;

/** The ten menus, the items of one of them, and the output pane. */
export class Home implements Screen {
  private readonly menu = new Cursor();
  private readonly items = MENUS.map(() => new Cursor());
  private inItems = true;

  constructor(private readonly ui: Ui) {}

  get title(): string {
    return MENUS[this.menu.index];
  }

  /** Closes any open screens, and goes to the menu with that digit; 0 is the tenth. */
  jump(digit: string): void {
    this.leaveScreens();
    this.menu.index = (Number(digit) + 9) % 10;
    this.inItems = true;
  }

  async findCommand(): Promise<unknown> {
    const items = COMMANDS.map((command) => {
      const lack = lackOf(this.ui, command);
      const note = placeOf(command) + (lack ? ` (needs ${lack})` : "");
      const keywords = `${KEYWORDS[command.title] ?? ""} ${command.about}`;
      return { label: command.title, note, keywords, disabled: lack !== undefined, value: command };
    });
    return this.open(await pick(this.ui, { title: "Find a command", items, prompt: ":" }));
  }

  bindings(): Binding[] {
    const { ui, commands, cursor, inItems } = this;
    const next = nextCommand(ui);
    const focus = (items: boolean) => () => (this.inItems = items);
    const turn = (key: string): number =>
      (this.menu.index = (this.menu.index + (key === "tab" ? 1 : 9)) % 10);

    return [
      ...(inItems ? cursor.bindings(commands.length) : this.menu.bindings(MENUS.length)),
      {
        keys: ["enter"],
        label: "Enter",
        help: "open",
        run: inItems ? () => this.open(commands[cursor.index]) : focus(true),
      },
      ...(next ? [{ keys: ["n"], label: "n", help: "next step", run: () => this.open(next) }] : []),
      { keys: ["left", "h", "escape"], label: "← Esc", help: "to the menus", minor: true, run: focus(false) },
      { keys: ["right", "l"], label: "→", help: "to the items", minor: true, run: focus(true) },
      { keys: ["tab", "shift-tab"], label: "Tab", help: "to the next menu", minor: true, run: turn },
      { keys: ["/"], label: "/", help: "find a command", minor: true, run: () => this.findCommand() },
      { keys: ["o"], label: "o", help: "output", run: () => showOutput(ui) },
      { keys: ["q"], label: "q", help: "exit", run: () => this.open(exit) },
    ];
  }

  view({ width, height }: Size): Line[] {
    const { ui } = this;
    const next = nextCommand(ui);
    const tall = Math.min(Math.max(10, height - 9), 17);
    const items = this.itemLines({ width: width - MENU_WIDTH - 2, height: tall }, next);
    const panes = filled(items, tall).map((item, i): Line => [
      ...this.menuCell(i, next),
      styled("dim", "│"),
      ...spansOf(item),
    ]);
    const about = this.inItems ? this.commands[this.cursor.index]?.about : "";
    const output = outputPane(ui, { width, height: height - tall - 2 });
    const hint = next ? `next (n): ${next.group ?? next.menu} › ${next.title}` : "";
    return [...panes, [styled("accent", about ?? "")], rule("Output", width, hint), ...output];
  }

  private get commands(): Command[] {
    return COMMANDS.filter(({ menu }) => menu === this.title);
  }

  private get cursor(): Cursor {
    return this.items[this.menu.index];
  }

  private leaveScreens(): void {
    for (const shown of this.ui.stack.toReversed()) shown.abandon();
  }

  private open(command: Command): unknown {
    this.jump(String(MENUS.indexOf(command.menu) + 1));
    this.cursor.index = this.commands.indexOf(command);
    return runCommand(this.ui, command);
  }

  private menuCell(index: number, next?: Command): Span[] {
    const name = MENUS.at(index);
    if (!name) return [{ text: " ".repeat(MENU_WIDTH + 1) }];
    const current = index === this.menu.index;
    const usable = COMMANDS.some((command) => command.menu === name && !lackOf(this.ui, command));
    const style = current ? (this.inItems ? "bold" : "inverse") : usable ? undefined : "dim";
    return [
      { text: current ? (this.inItems ? "•" : "›") : " " },
      styled(style, fit(`${(index + 1) % 10} ${name}`, MENU_WIDTH - 1)),
      styled("good", next?.menu === name ? "◂" : " "),
    ];
  }

  private itemLines({ width, height }: Size, next?: Command): Line[] {
    const { ui, commands, cursor } = this;
    const labelOf = ({ group, title }: Command): string => `${group ? "  " : ""}${title}`;
    const room = widest(commands.map(labelOf)) + 2;
    const lines: Line[] = [];
    let at = 0;
    commands.forEach((command, i) => {
      if (command.group && command.group !== commands[i - 1]?.group)
        lines.push([styled("bold", `  ${command.group}`)]);
      if (i === cursor.index) at = lines.length;
      const current = this.inItems && i === cursor.index;
      const lack = lackOf(ui, command);
      const done = ui.host && command.done?.(ui.recipe, ui.host);
      const note = lack
        ? styled("dim", ` needs ${lack}`)
        : styled("good", command === next ? " ◂ next" : done ? " ✓" : "");
      const label = ` ${labelOf(command)}`;
      // The label's padding shrinks to make room for a long note, such as why the item is disabled.
      const fitted = fit(label, Math.max(label.length, Math.min(room, width - 1 - widthOf(note.text))));
      lines.push([current ? "›" : " ", styled(current ? "inverse" : lack ? "dim" : undefined, fitted), note]);
    });
    if (lines.length <= height) return lines;
    return [
      ...cursor.window(lines, height - 1, Math.max(0, at - 1), at),
      [styled("dim", `  ${cursor.more(lines.length)}`)],
    ];
  }
}
