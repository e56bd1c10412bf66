import { setImmediate as nextTurn } from "node:timers/promises";
import { styled } from "./frame/text.ts";
import { Home } from "./home.ts";
import type { Binding, Screen } from "./screen.ts";
import { isCharacter } from "./terminal/keys.ts";
import type { Ui } from "./ui.ts";
import { showKeys } from "./widgets/pager.ts";

/** Keys typed ahead wait this long, in milliseconds, for the screen that a call is about to open. */
const TYPE_AHEAD = 400;

/** Hands each key to the screen on top, in order, and the keys that it does not want to the frame. */
export class Dispatcher {
  private readonly home: Home;
  private readonly queue: string[] = [];
  private draining = false;

  constructor(readonly ui: Ui) {
    this.home = new Home(ui);
  }

  get screen(): Screen {
    return this.ui.stack.at(-1)?.screen ?? this.home;
  }

  /** True when every key has been dealt with and every call answered. */
  get idle(): boolean {
    return !this.draining && this.ui.pending.size === 0;
  }

  /** The screen's keys, and then those of the frame that it leaves free. */
  bindings(): Binding[] {
    const own = this.screen.bindings();
    const taken = (key: string): boolean =>
      own.some(({ keys }) => keys.includes(key)) || (isCharacter(key) && Boolean(this.screen.typing?.()));
    return [...own, ...this.frameBindings().filter(({ keys }) => !keys.every(taken))];
  }

  press(key: string): void {
    if (key === "ctrl-c") this.queue.length = 0;
    this.queue.push(key);
    if (!this.draining) void this.drain();
  }

  private async drain(): Promise<void> {
    const { ui, queue } = this;
    this.draining = true;
    while (queue.length > 0) {
      const opening = [...ui.pending].some(
        ({ since, awaited }) => awaited && performance.now() - since < TYPE_AHEAD,
      );
      if (opening && queue[0] !== "ctrl-c") await new Promise((resolve) => setTimeout(resolve, 5));
      else {
        const typed = this.dispatch(queue.shift() as string);
        // A command goes on to its next screen only once its promises have settled.
        if (!typed) await nextTurn();
      }
    }
    this.draining = false;
  }

  /** Handles one key. Returns true if the screen took it as typed text, and not as a command. */
  private dispatch(key: string): boolean {
    this.ui.flash = undefined;
    let typed = false;
    this.ui.attempt(() => {
      typed = isCharacter(key) && Boolean(this.screen.type?.(key));
      return (
        typed ||
        this.bindings()
          .find(({ keys }) => keys.includes(key))
          ?.run(key)
      );
    });
    return typed;
  }

  private frameBindings(): Binding[] {
    const { ui, home } = this;
    const top = ui.stack.at(-1);
    return [
      ...(top ? [{ keys: ["escape"], label: "Esc", help: "back", run: () => top.close() }] : []),
      {
        keys: [..."1234567890"],
        label: "1-0",
        help: "menus",
        minor: Boolean(top),
        run: (key) => home.jump(key),
      },
      { keys: [":"], label: ":", help: "find", minor: Boolean(top), run: () => home.findCommand() },
      {
        keys: ["ctrl-c"],
        label: "Ctrl+C",
        help: "cancel, go back or leave",
        minor: true,
        run: () => this.interrupt(),
      },
      {
        keys: ["ctrl-l"],
        label: "Ctrl+L",
        help: "draw the screen again",
        minor: true,
        run: () => ui.repaint(),
      },
      { keys: ["?"], label: "?", help: "keys", run: () => showKeys(ui, this.bindings()) },
    ];
  }

  private async interrupt(): Promise<void> {
    const { ui } = this;
    if (ui.pending.size === 0) return ui.stack.length > 0 ? ui.stack.at(-1)?.close() : ui.exit();
    ui.activity = "Cancelling...";
    ui.redraw();
    await ui.host?.cancel();
    ui.say("Cancelled. Every step that had ended is kept.", "warning");
    ui.flash = styled("warning", "Cancelled.");
  }
}
