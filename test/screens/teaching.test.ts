import { join } from "node:path";
import { expect, test } from "vitest";
import { type Application, KEY, launch } from "./harness.tsx";
import { linkPaths } from "../product/automatic/support.ts";
import { succeed, table } from "../support/cli.ts";
import { smallProject } from "../support/review.ts";
import { scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

async function onCensus() {
  const files = ["a", "b"].map((side) => join(ROOT, "training_data", `census_${side}.txt`));
  const { project, f1 } = linkPaths(scratch(), files, "IDENTIFIER", "--ignore", "NUMCODE,LASTCODE");
  const [a, b] = ["dsa", "dsb"].map((name) => table(project, name).map((row) => row.IDENTIFIER));
  const app = await launch({ project });
  /** Answers the pair on the screen from the truth. */
  const answer = () => {
    const [, keyA, keyB] = /Variable +A (\d+) +B (\d+)/.exec(app.frame())!.map(Number);
    return app.press(a[keyA - 1] === b[keyB - 1] ? "m" : "n");
  };
  return { app, project, f1, answer };
}

const weightsOn = (app: Application) =>
  [...app.frame().matchAll(/ ([+-]\d+\.\d\d) +▒*│/g)].map(([, weight]) => Number(weight));

test("a doubtful fit leads to teaching, which shows how the result moves and when to stop", async () => {
  const { app, project, f1, answer } = await onCensus();
  expect(await app.press("n")).toMatch(/Teach the Model \(1:1 result\)[^]*Question 1;[^]*\d+ matches so far/);
  expect(app.frame()).not.toMatch(/IDENTIFIER|ID\d{6}/);
  expect(app.frame()).toMatch(/Before comparing[^]*Competition/);
  const weights = weightsOn(app);
  expect(weights.slice(0, -1).reduce((sum, weight) => sum + weight)).toBeCloseTo(weights.at(-1)!, 1);
  expect(1 / (1 + 2 ** -weights.at(-1)!)).toBeCloseTo(Number(/p_post (0\.\d+)/.exec(app.frame())![1]), 2);

  await app.press("a", "by phone\r");
  expect(await answer()).toMatch(/Question 2;[^]*1 answer won/);
  expect(await app.press(KEY.left, "c", "z")).toContain("Note: by phone");
  expect(await app.press("z")).toContain("Question 1;");
  let answers = 0;
  for (; !app.frame().includes("will change little") && answers < 150; answers++) await answer();
  expect(answers).toBeGreaterThanOrEqual(40);
  expect(answers).toBeLessThan(150);

  await app.press(KEY.escape);
  expect(app.output()).toContain(`learned from ${answers} answers`);
  expect(app.frame()).toContain("next (n): Choose Threshold");
  expect(table(project, "review_decisions").filter(({ note }) => note === "by phone")).toHaveLength(1);
  expect(JSON.parse(succeed(project, "evaluate", ".", "--truth", "IDENTIFIER", "--json")).f1).toBeGreaterThan(
    f1,
  );
});

test("an audit hides the scores, goes on where it was left, and ends in intervals", async () => {
  const { app, answer } = await onCensus();
  await app.command("audit");
  expect(await app.press(KEY.clear, "32\r", "s")).toContain("Pair 1 of 32");
  expect(app.frame()).not.toMatch(/p_post|Weight|model:|0\.\d{4}|IDENTIFIER/);
  for (let i = 0; i < 2; i++) await answer();
  await app.press(KEY.escape);
  expect(await app.command("audit")).toContain("Pair 3 of 32");
  for (let i = 2; i < 32; i++) await answer();
  await app.press(KEY.escape);
  expect(app.output()).toMatch(/By an audit of 32 pairs.*\n +Precision [\d.]+% \(.*\n +Population \d+/);
  expect(app.output()).not.toContain("learned from");
});

test("rules are set in a form, and link rates shown for any column", async () => {
  const { path } = smallProject();
  const app = await launch({ project: path });
  await app.command("linking rules");
  await app.press("t \ty \r");
  expect(app.output()).toMatch(/Never link when TOWN differs\n +Always link when YEAR is equal/);
  await app.command("link rate");
  expect(await app.press(KEY.enter)).toMatch(/Records of A with a link, by NAME[^]*CARLA +100\.0%/);
});
