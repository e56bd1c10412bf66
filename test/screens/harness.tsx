import "./ink-table.ts";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { render } from "ink-testing-library";
import stringWidth from "string-width";
import { expect, onTestFinished, vi } from "vitest";
import { App } from "../../src/screens/app.tsx";
import { begin } from "../../src/screens/begin.ts";
import { Ui } from "../../src/screens/ui.ts";
import { scratch } from "../support/scratch.ts";

// prettier-ignore
export const KEY = {
  up: "\x1b[A", down: "\x1b[B", right: "\x1b[C", left: "\x1b[D", home: "\x1b[H", end: "\x1b[F",
  pageUp: "\x1b[5~", pageDown: "\x1b[6~", enter: "\r", tab: "\t", backspace: "\x7f", clear: "\x15", interrupt: "\x03",
  // A sequence that means nothing follows it, so that the application need not wait to see whether one does.
  escape: "\x1b\x1b[0n",
};

/**
 * The application at 80×24, with real steps behind it (dist/host.js, so build first). When the test ends, every frame
 * that it drew is checked for size and for control characters.
 */
export async function launch({ cwd = scratch(), project = undefined as string | undefined } = {}) {
  const ui = new Ui({ cwd, state: join(cwd, ".state") }, { width: 80, height: 24 });
  const dispatcher = begin(ui, project);
  const ink = render(<App dispatcher={dispatcher} />);
  const frame = () => stripVTControlCharacters(ink.lastFrame() ?? "");
  const turn = () => new Promise(setImmediate);
  const until = (condition: () => unknown) => vi.waitUntil(condition, { timeout: 120_000, interval: 5 });
  const close = async () => {
    const frames = [...ink.frames];
    ink.unmount();
    await ui.host?.close();
    return frames;
  };
  onTestFinished(async () => {
    for (const drawn of await close()) {
      // eslint-disable-next-line no-control-regex
      const lines = drawn.replace(/\x1b\[[\d;]*m/g, "").split("\n");
      expect(lines.length, drawn).toBeLessThanOrEqual(24);
      expect(Math.max(...lines.map((line) => stringWidth(line))), drawn).toBeLessThanOrEqual(80);
      expect(lines.join("")).not.toMatch(/\p{Cc}/u);
    }
  });
  const settle = async () => {
    do {
      await until(() => dispatcher.idle);
      for (let i = 0; i < 3; i++) await turn();
    } while (!dispatcher.idle);
    return frame();
  };
  /** Sends each packet, waits for all that it sets off, and gives the last frame. */
  const press = async (...packets: string[]) => {
    for (const packet of packets) {
      ink.stdin.write(packet);
      await settle();
    }
    return frame();
  };
  await settle();
  return {
    ui,
    cwd,
    frame,
    press,
    close,
    /** Sends a packet without waiting. */
    send: (packet: string) => ink.stdin.write(packet),
    /** Waits until the frame shows a text. */
    see: (text: string) => until(() => frame().includes(text)),
    /** Opens a menu item through the palette, by words of its title and menu. */
    command: (words: string) => press(`:${words}\r`),
    /** All that the output pane holds. */
    output: () => ui.messages.map(({ text }) => text).join("\n"),
  };
}

export type Application = Awaited<ReturnType<typeof launch>>;
