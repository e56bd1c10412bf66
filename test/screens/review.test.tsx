import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { relais, table } from "../support/cli.ts";
import { A, B, distinctRecords, pairsIn, smallProject } from "../support/review.ts";
import { scratch } from "../support/scratch.ts";
import { KEY, launch } from "./harness.tsx";

async function reviewing(path: string, command = "review possible") {
  const app = await launch({ project: path });
  await app.command(command);
  return app;
}

const decisions = (path: string) =>
  table(path, "review_decisions").map((row) => `${row.key_dsa}-${row.key_dsb} ${row.decision}`);

test("a pair shows its differences, weights that add up, and its rivals; s hides the scores", async () => {
  const app = await reviewing(smallProject().path);
  const lines = app.frame().split("\n");
  const town = lines.findIndex((line) => line.includes("PISA"));
  expect([...lines[town + 1].matchAll(/\^/g)].map(({ index }) => lines[town][index])).toEqual(["S", "Z"]);
  // log2 of 18, 1/8 and 9, of the prior odds of 1/4, and of their product.
  for (const row of [
    /NAME .* \+4\.17 +│█+/,
    /TOWN .* -3\.00 +▒+│/,
    /YEAR .* \+3\.17 +│█+/,
    /Before comparing +-2\.00/,
    /Total .*p_post 0\.8351 +\+2\.34/,
  ])
    expect(app.frame()).toMatch(row);
  expect(app.frame()).toMatch(/A 2 with B 3 +0\.6923 +BRUNO PISA 1917/);
  expect(await app.press("s")).not.toMatch(/0\.8351|0\.6923|4\.17|█|model|differs/);
  expect(await app.press("s")).toContain("0.8351");
});

test("keys in one packet all count, undo goes back, and leaving makes the result", async () => {
  const { path } = smallProject();
  const app = await reviewing(path);
  expect(await app.press("mu")).toContain("all decided");
  expect(decisions(path)).toEqual(["2-2 match", "3-4 unsure"]);
  expect(await app.press("z")).toContain("Pair 2 of 2, 1 to decide");
  await app.press("n", KEY.escape);
  expect(app.output()).toContain("The files saved earlier are now out of date");
  expect(app.output()).toContain("Review: 1 accepted, 1 rejected, 0 unsure");
  expect([pairsIn(path, "matchtable"), pairsIn(path, "possiblematchtable")]).toEqual([
    ["1-1", "2-2", "4-5"],
    [],
  ]);
});

test("a reopened review goes on where it stopped, and an earlier decision can be cleared", async () => {
  const { path } = smallProject();
  const first = await reviewing(path);
  await first.press("m", "9");
  expect(pairsIn(path, "matchtable")).toContain("2-2");
  await first.close();
  const app = await reviewing(path);
  expect(app.frame()).toContain("Pair 2 of 2, 1 to decide");
  expect(await app.press("z")).toContain("nothing to undo");
  expect(await app.press("v", "v")).toMatch(/decisions so far[^]*Pair 1 of 1.*MATCH/);
  await app.press("c", KEY.escape);
  expect(pairsIn(path, "matchtable")).toEqual(["1-1", "4-5"]);
  expect(app.ui.recipe.data.tables).not.toHaveProperty("review_decisions");
});

test("the folder as a kill would leave it has the decision, and no result without it", async () => {
  const { folder, path } = smallProject();
  expect(await (await reviewing(path)).press("n")).toContain("files saved earlier are now out of date");
  const copy = scratch();
  cpSync(folder, copy, { recursive: true, filter: (source) => !source.includes(".lock") });
  const killed = join(copy, "out", "project");
  expect(decisions(killed)).toEqual(["2-2 non-match"]);
  expect(relais(killed, ["table", ".", "matchtable"]).status).toBe(2);
  expect(readFileSync(join(killed, "project.json"), "utf8")).not.toContain('"export"');
  await (await reviewing(killed)).press(KEY.escape);
  expect(pairsIn(killed, "possiblematchtable")).toEqual(["2-3", "3-4"]);
});

test("Tab reaches a rival, whose acceptance settles the pair; a second match for the record is refused", async () => {
  const { path } = smallProject();
  const app = await reviewing(path);
  expect(await app.press(KEY.tab)).toMatch(/Variable +A 2 +B 3/);
  expect(await app.press("m")).toContain("Pair 2 of 2, 1 to decide");
  expect(await app.press(KEY.left)).toContain("displaced by a rival");
  expect(await app.press("m")).toContain("you accepted 2 with 3");
  expect(decisions(path)).toEqual(["2-3 match"]);
});

test("any pair is explained by its keys, and looking changes nothing", async () => {
  const { path } = smallProject();
  const before = readFileSync(join(path, "project.json"), "utf8");
  const app = await reviewing(path, "explain a pair");
  expect(await app.press("5\r", "9\r")).toContain("B has no record with key 9");
  // log2 of the prior odds of 1/4, and of 2/19, 1/8 and 1/9.
  expect(await app.press(KEY.backspace, "1\r")).toMatch(/model: non-match[^]*ELSA +ANNA[^]*Total .* -11\.42/);
  await app.press(KEY.escape);
  expect(readFileSync(join(path, "project.json"), "utf8")).toBe(before);
});

test("a sample gives precision with its interval, and can grow", async () => {
  const records = distinctRecords(150);
  const app = await reviewing(
    smallProject({}, { "a.csv": records, "b.csv": records }).path,
    "review a sample",
  );
  expect(await app.press("mmmmnmmmmm")).toContain(
    "Precision 90.0% (95% interval 59.6% to 98.2%) from 10 pairs",
  );
  expect(await app.press("+")).toContain("Pair 11 of 150");
  await app.press(KEY.escape);
  expect(app.output()).toContain("Sampled precision before review: 90.0%");
});

test("long, wide and hostile values stay inside the frame, and scroll", async () => {
  const withNote = (text: string, note: string) => text.replaceAll("\n", `,${note}\n`).replace(note, "NOTE");
  const files = {
    "a.csv": withNote(A, `\x1b[2J${"山田".repeat(150)}END`),
    "b.csv": withNote(B, "山本\u202e"),
  };
  const app = await reviewing(smallProject({}, files).path);
  expect(app.frame()).toMatch(/\?\[2J山田[^]*↓ more[^]*Total/);
  expect(await app.press(KEY.down.repeat(80))).toContain("END");
});

test("under a rule, conditions take the place of weights", async () => {
  const { path } = smallProject({ Model: "Equality Match", Marginals: "", MVar: "NAME", MMet: "", MThr: "" });
  const app = await reviewing(path);
  expect(app.frame()).toContain("There are no possible matches");
  expect(await app.press("v")).toMatch(/agrees on[^]*The rule holds/);
});
