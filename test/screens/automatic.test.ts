import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { gradedModel } from "../../src/workflow/automatic/graded-model.ts";
import { succeed } from "../support/cli.ts";
import { ROOT } from "../support/shared.ts";
import { KEY, launch } from "./harness.tsx";
import { down, onCensus, tour } from "./tour.ts";

test("the next-step key leads from two files to the Match.txt of relais link", async () => {
  const app = await launch();
  for (const side of "ab")
    copyFileSync(join(ROOT, "training_data", `census_${side}.txt`), join(app.cwd, `${side}.txt`));
  expect(await app.press("n\r", "n", "a.txt\rb.txt\r", "n")).toMatch(/Left out DS[^]*SURNAME +name/);
  expect(await app.press("i \r", "n")).toContain("Choose Threshold by a Graphic");
  expect(await app.press(KEY.escape, "n")).toContain("Review: possible matches");
  expect(await app.press(KEY.escape, "n")).toContain("in projects/linkage/output");
  expect(app.frame()).not.toContain("next");

  succeed(app.cwd, "link", "a.txt", "b.txt", "--project", "direct", "--ignore", "IDENTIFIER");
  const matches = (project: string) => readFileSync(join(app.cwd, project, "output/Match.txt"), "utf8");
  expect(matches("projects/linkage")).toBe(matches("direct"));
});

tour(
  "Decision Model",
  async () => {
    const app = await onCensus();
    const chosen = () => app.ui.recipe.find(gradedModel)!.params;
    await app.command("automatic linkage");
    expect(await app.press(KEY.enter)).toMatch(/Against the truth in IDENTIFIER\n +Precision +0\.9/);
    const first = chosen();
    expect(first.gradings.map(({ variable }) => variable)).not.toContain("IDENTIFIER");
    expect(await app.command("match 1:1 result")).toContain(
      `of ${app.ui.recipe.data.tables.matchtable.rows}`,
    );
    expect(await app.command("graded weights")).toContain("SURNAME");

    await app.command("graded model");
    await app.press(KEY.enter);
    expect(chosen()).toEqual(first);
    await app.command("graded model");
    await app.press(KEY.right, down(5), KEY.end, KEY.enter);
    expect(chosen().cardinality).toBe("1:N");
    expect(chosen().gradings.slice(0, 2)).toEqual([
      { variable: "SURNAME", kind: "name", swap: "NAME" },
      { variable: "NAME", kind: "name", swap: "SURNAME" },
    ]);
    expect(await app.command("match 1:1 result")).toContain("needs Linkage 1:1");
    expect(await app.press("n", KEY.escape, "n")).toContain("matchtable");
    await app.command("write batch");
    expect(await app.press(KEY.enter)).toContain("cannot express these steps: Graded model");
  },
  /^(?!Automatic|Graded)/,
);
