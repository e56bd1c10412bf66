import { constants } from "node:os";
import { Writable } from "node:stream";
import envPaths from "env-paths";
import { render } from "ink";
import { writeFully } from "../../io/write/files.ts";
import { App } from "../app.tsx";
import { begin } from "../begin.ts";
import type { Size } from "../screen.ts";
import { Ui } from "../ui.ts";
import { abilitiesOf, Painter } from "./painter.ts";

/**
 * The alternate screen, without a cursor, and without wrapping where the terminal counts widths differently.
 */
const ENTER = "\x1b[?1049h\x1b[?25l\x1b[?7l";
const LEAVE = "\x1b[0m\x1b[?7h\x1b[?25h\x1b[?1049l";

const { stdin, stdout } = process;

/**
 * Takes the terminal over, and gives the function that hands it back. Every way out of the process calls it.
 */
function takeTerminal(): () => void {
  let taken = true;
  const restore = (): void => {
    if (!taken) return;
    taken = false;
    try {
      writeFully(1, Buffer.from(LEAVE));
      stdin.setRawMode(false).pause();
    } catch {
      // The connection has closed, so there is no terminal left to restore.
    }
  };
  const leaveBy = (signal: keyof typeof constants.signals): never =>
    process.exit(128 + constants.signals[signal]);
  process.on("exit", restore).on("uncaughtExceptionMonitor", restore);
  for (const signal of ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"] as const) process.on(signal, leaveBy);
  stdin.on("end", () => leaveBy("SIGHUP")).on("error", () => leaveBy("SIGHUP"));
  stdin.setRawMode(true).setEncoding("utf8");
  stdout.write(ENTER);
  return restore;
}

/** Runs the application until the user leaves it. */
export async function runApplication(project: string | undefined): Promise<void> {
  const size = (): Size => ({ width: stdout.columns || 80, height: stdout.rows || 24 });
  const ui = new Ui({ cwd: process.cwd(), state: envPaths("relais", { suffix: "" }).log }, size());
  const dispatcher = begin(ui, project);
  const restore = takeTerminal();
  const painter = new Painter(abilitiesOf(process.env));
  let frame = "";
  const paint = (): void => void (ui.ended || stdout.write(painter.changes(frame)));
  const frames = new Writable({
    decodeStrings: false,
    write(text: string, _, done) {
      frame = text || frame;
      paint();
      done();
    },
  });
  Object.defineProperty(frames, "columns", { get: () => ui.size.width });
  ui.repaint = () => {
    painter.reset();
    paint();
  };
  stdout.on("resize", () => {
    ui.size = size();
    painter.reset();
    ui.redraw();
  });
  // With `debug`, Ink hands over each frame whole and leaves the terminal alone.
  const options = {
    stdout: frames as NodeJS.WriteStream,
    debug: true,
    exitOnCtrlC: false,
    patchConsole: false,
  };
  const ink = render(<App dispatcher={dispatcher} />, options);
  try {
    await Promise.race([ui.untilExit, ink.waitUntilExit()]);
  } finally {
    ui.exit();
    ink.unmount();
    restore();
    await ui.host?.close();
  }
}
