import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { KEY, launch } from "./harness.tsx";
import { generated, mapLines } from "../product/automatic/support.ts";
import { succeed } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

const people = generated("households", 400);
const cut = (text: string, header: string, change: (cells: string[]) => string[]) =>
  mapLines(text, ([, ...lines]) => [
    header,
    ...lines.map((line) => change(line.replace(/"(.*),(.*)"/, "$1$2").split(",")).join()),
  ]);
const files = {
  "a.csv": cut(people["a.csv"], "given,surname,sex,born,street", (cells) =>
    [2, 3, 4, 5, 7].map((i) => cells[i]),
  ),
  "b.csv": cut(people["b.csv"], "via,nome,sesso,nato,paese", (cells) => [
    cells[7],
    `${cells[3]} ${cells[2]}`,
    String("MF".indexOf(cells[4] || "?") + 1),
    cells[5],
    cells[6],
  ]),
};

async function onProposal() {
  const app = await launch({ cwd: scratch(files) });
  await app.press("n\r", "n", "a.csv\rb.csv\r", "n");
  return app;
}

test("the next-step key leads through the proposal to the Match.txt of relais link", async () => {
  const app = await onProposal();
  expect(app.frame()).toMatch(
    /given +(\w+) +\*nome +\1 +name[^]*sex +([MF]) +\*sesso +\2 +category[^]*Left out of B: paese/,
  );
  await app.press(KEY.enter, "n", KEY.enter);
  while (app.frame().includes("next (n)")) await app.press("n", KEY.escape);
  succeed(app.cwd, "link", "a.csv", "b.csv", "--project", "direct");
  const matches = (project: string) => readFileSync(join(app.cwd, project, "output/Match.txt"), "utf8");
  expect(matches("projects/linkage")).toBe(matches("direct"));
});

test("nothing changes until it is accepted, and amendments make one step", async () => {
  const app = await onProposal();
  await app.press("x", KEY.escape);
  expect(app.ui.recipe.variables).toEqual([]);

  await app.press("n", KEY.end, KEY.left, KEY.up);
  expect(await app.press("x")).toMatch(/Left out of A: born\n.*Left out of B: nato, paese/);
  expect(await app.press("a", " \t \tbirth\r")).toMatch(/› born .* nato .* date/);
  await app.press(KEY.home, KEY.left, KEY.enter);
  expect(app.ui.recipe.data.variables.map(({ name, kind, leftOut }) => [name, kind ?? leftOut])).toEqual([
    ["given", "by choice"],
    ["surname", undefined],
    ["sex", undefined],
    ["street", "name"],
    ["birth", undefined],
  ]);
  await app.press("n", KEY.enter);
  expect(app.output()).toMatch(/1:1 on surname .*street \(name/);

  expect(await app.command("schema reconciliation")).toMatch(/given .* not used[^]*To be done again/);
  expect(await app.press("b")).toContain("No columns are paired");
  await app.press("p", "e", KEY.enter, KEY.enter);
  expect(app.ui.recipe.variables.toSorted()).toEqual(["born", "given", "sex", "street", "surname"]);
  expect(app.ui.recipe.data.steps.map(({ step }) => step)).toEqual(["read-files", "pair-columns"]);
});
