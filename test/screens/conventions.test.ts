import "./ink-table.ts";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import stringWidth from "string-width";
import { expect, test, vi } from "vitest";
import { KEYWORDS } from "../../src/screens/commands/keywords.ts";
import { COMMANDS } from "../../src/screens/commands/registry.ts";
import { clip, clipMiddle, clipStart, fit, wrap } from "../../src/screens/frame/text.ts";
import { keyReader } from "../../src/screens/terminal/keys.ts";
import { abilitiesOf, Painter } from "../../src/screens/terminal/painter.ts";
import { scratch } from "../support/scratch.ts";
import { KEY, launch } from "./harness.tsx";
import { modelled, onCensus } from "./tour.ts";

test("keys are the same however the packets are cut", () => {
  const typed = "a\x1b[A王\x1bOB\r\x1b[5~\x1b[1;5C😀\x7f";
  const keys = ["a", "up", "王", "down", "enter", "pageup", "right", "😀", "backspace"];
  for (let cut = 0; cut <= [...typed].length; cut++) {
    const pressed: string[] = [];
    const read = keyReader((key) => pressed.push(key));
    read([...typed].slice(0, cut).join(""));
    read([...typed].slice(cut).join(""));
    expect(pressed).toEqual(keys);
  }
});

test("Esc counts alone, and before another key", async () => {
  const pressed: string[] = [];
  keyReader((key) => pressed.push(key))("\x1b5\x1b");
  await vi.waitFor(() => expect(pressed).toEqual(["escape", "5", "escape"]));
});

test("any text is printable and fits its width", () => {
  const pieces = fc.constantFrom(
    "a",
    " ",
    "王",
    "e\u0301",
    "😀",
    "\x1b[2J",
    "\n",
    "\t",
    "\u202e",
    "\x9b",
    "word",
  );
  fc.assert(
    fc.property(
      fc.string({ unit: pieces, maxLength: 40 }),
      fc.integer({ min: 6, max: 30 }),
      (text, width) => {
        expect(stringWidth(fit(text, width))).toBe(width);
        for (const line of [
          clip(text, width),
          clipStart(text, width),
          clipMiddle(text, width),
          ...wrap(text, width),
        ]) {
          expect(stringWidth(line)).toBeLessThanOrEqual(width);
          expect(line).not.toMatch(/[\p{Cc}\u202e]/u);
        }
      },
    ),
    { seed: 1 },
  );
});

test("only changed lines are sent, without colour or UTF-8 where the terminal has none", () => {
  const painter = new Painter(abilitiesOf({ NO_COLOR: "1", LANG: "C" }));
  expect(painter.changes("─ \x1b[36mMüller 王\x1b[39m\n\x1b[7m›\x1b[27m")).toBe(
    "\x1b[2J\x1b[1;1H\x1b[K- Muller ??\x1b[2;1H\x1b[K\x1b[7m>\x1b[27m",
  );
  expect(painter.changes("─ Müller 王\nb")).toBe("\x1b[2;1H\x1b[Kb");
  expect(painter.changes("─ Müller 王\nb")).toBe("");
});

test("a disabled item says what it needs, and the next step is marked", async () => {
  const app = await launch();
  expect(app.frame()).toMatch(/New Project +◂ next/);
  expect(await app.press("5")).toMatch(/Cross Product +needs a project/);
  expect(await app.press("n\r5")).toMatch(/Cross Product +needs a data set/);
  expect(await app.press(KEY.enter)).toContain("Cross Product needs a data set.");
  expect(await app.press("2")).toMatch(/Read from input files +◂ next/);
});

test("Esc goes back to the same place, ? lists the keys, and a text field takes every letter", async () => {
  const app = await onCensus();
  const before = await app.press("5jjj");
  expect(before).toMatch(/› +Sorted Neighborhood/);
  expect(await app.press(KEY.enter, "?")).toMatch(/Space +mark/);
  expect(await app.press(KEY.escape, KEY.escape)).toBe(before);
  await app.command("new project");
  expect(await app.press("jk?:/1q")).toContain("jk?:/1q");
  expect(await app.press(KEY.left, KEY.left, KEY.backspace, "王", KEY.end)).toContain("jk?:王1q");
});

test("a form opens with what was last entered, and Tab lists the paths that it cannot choose between", async () => {
  const app = await onCensus(scratch({ "data/a1.csv": "x\n", "data/a2.csv": "x\n" }));
  await app.command("check format");
  await app.press("\t\t\t2\t\td\t\t");
  expect(app.frame()).toMatch(/data\/a *\n +a1\.csv {2}a2\.csv/);
  expect(await app.press(KEY.clear, KEY.enter)).toContain("inaccurate_values");
  expect(await app.command("check format")).toMatch(/Length +2/);
});

test("warnings that have scrolled out of the output pane are pointed to", async () => {
  const app = await modelled();
  await app.command("matching variables probabilistic");
  await app.press(KEY.tab.repeat(7), "e\tj\r");
  expect(await app.command("em estimation")).toMatch(/↑ \d+ more lines?, with a warning: press o/);
  expect(await app.press("o")).toContain("WARNING");
});

test("keys answer during a long step, and Ctrl+C leaves the project as it was", async () => {
  const rows = Array.from({ length: 60_000 }, (_, i) =>
    [1, 2, 3].map((n) => (i * 7919 * n).toString(36) + "x").join(),
  );
  const app = await launch({ cwd: scratch({ "a.csv": ["p,q,r", ...rows].join("\n") }) });
  await app.press("n\r", "n", "a.csv\ra.csv\r", "5\r");
  await app.press("y");
  const project = join(app.cwd, "projects/linkage");
  const state = () => [
    readdirSync(project, { recursive: true }).sort(),
    readFileSync(join(project, "project.json"), "utf8"),
  ];
  const before = state();
  await app.command("matching variables probabilistic");
  app.send("l\t0.3\tl\t0.3\tl\t0.3\r");
  await app.see("Comparing pairs");
  app.send("5\r");
  await app.see("A step is running");
  expect(await app.press(KEY.interrupt)).toContain("Cancelled");
  expect(state()).toEqual(before);
  await app.command("equality match");
  expect(await app.press(" \r")).toContain("60,000 pairs equal on p");
});

test.each([
  ["Just insert Threshold", "Type the Thresholds"],
  ["Neighbourhood", "Sorted Neighborhood"],
  ["rename", "Schema Reconciliation"],
  ["column", "Schema Reconciliation"],
  ["quit", "Exit"],
])("the palette finds %j", async (words, title) => {
  const app = await launch();
  expect(await app.press(`:${words}`)).toContain(` ${title} `);
});

test("every keyword of the palette belongs to a command", () => {
  expect(COMMANDS.map(({ title }) => title)).toEqual(expect.arrayContaining(Object.keys(KEYWORDS)));
});
