import { foldAccents } from "../../engine/words.ts";
import { graphemes, widthOf } from "../frame/text.ts";

const CSI = "\x1b[";
const COLOUR = new RegExp(`${CSI.replace("[", "\\[")}(3|9)\\d(;\\d+)*m`, "g");

// prettier-ignore
const DRAWN: Record<string, string> = {
  "-": "─╴╶–—", "|": "│┆┊", "+": "┌┐└┘├┤┬┴┼╭╮╯╰", "#": "█▉▊▋▌", ":": "▒░", ">": "›→▸❯≥", "<": "‹←◂≤",
  "^": "↑▲", v: "↓▼", "*": "•●✓", x: "×", "~": "…≈", ".": "·", "=": "═━",
};
const IN_ASCII = new Map(
  Object.entries(DRAWN).flatMap(([plain, all]) => [...all].map((one) => [one, plain])),
);

/** The same line, just as wide, for a terminal that does not speak UTF-8. */
const inAscii = (line: string): string =>
  line.replace(/[^\p{ASCII}]+/gu, (run) =>
    graphemes(run)
      .map((character) => {
        const plain = IN_ASCII.get(character) ?? foldAccents(character);
        return /^[ -~]$/.test(plain) ? plain : "?".repeat(widthOf(character));
      })
      .join(""),
  );

interface Abilities {
  colour: boolean;
  unicode: boolean;
}

export function abilitiesOf({ NO_COLOR, LC_ALL, LC_CTYPE, LANG }: NodeJS.ProcessEnv): Abilities {
  return {
    colour: !NO_COLOR,
    unicode: process.platform === "win32" || /utf-?8/i.test(LC_ALL || LC_CTYPE || LANG || ""),
  };
}

/**
 * Sends only the lines of a frame that changed. Ink would clear the terminal for each frame that fills it.
 */
export class Painter {
  private shown?: string[];

  constructor(private readonly abilities: Abilities) {}

  /** Makes the next frame start from a blank screen. */
  reset(): void {
    this.shown = undefined;
  }

  changes(frame: string): string {
    const { colour, unicode } = this.abilities;
    const text = colour ? frame : frame.replace(COLOUR, "");
    const lines = (unicode ? text : inAscii(text)).split("\n");
    const before = this.shown;
    this.shown = lines;
    const changed = lines.map((line, row) =>
      line === before?.[row] ? "" : `${CSI}${row + 1};1H${CSI}K${line}`,
    );
    return (before ? "" : `${CSI}2J`) + changed.join("");
  }
}
