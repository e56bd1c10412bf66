import { printable } from "../engine/words.ts";
import { terminalWidth } from "./output.ts";

const HANGING = "    ";

/** Breaks a line only at spaces, to fit a terminal, and indents what follows further. */
export async function wrapperFor(terminal: { columns?: number }): Promise<(line: string) => string[]> {
  const [{ default: wrapAnsi }, { default: widthOf }] = await Promise.all([
    import("wrap-ansi"),
    import("string-width"),
  ]);
  return (line) => {
    const [whole, width] = [printable(line), terminalWidth(terminal)];
    if (widthOf(whole) <= width) return [whole];
    const text = whole.trimStart();
    const indent = whole.slice(0, whole.length - text.length);
    return wrapAnsi(text, width - indent.length - HANGING.length)
      .split("\n")
      .map((part, i) => indent + (i === 0 ? "" : HANGING) + part);
  };
}
