import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { generated, link } from "../product/automatic/support.ts";
import { fileOf, idsBy, linesOf, shuffled } from "../product/entities/support.ts";
import { table } from "../support/cli.ts";
import { smallProject } from "../support/review.ts";
import { KEY, launch } from "./harness.tsx";

test("records are split off and clusters joined as decisions, which an update in the menus keeps", async () => {
  const files = generated("duplicates", 600, 0.4);
  const { folder, project } = link(files, "--id", "record_id");
  const merged = table(project, "merged").sort((x, y) => +y.records - +x.records);
  const weights = table(project, "graded_weights");
  const app = await launch({ cwd: folder, project });
  const current = () => /^ ›.? +(\d+) +(\d+)/m.exec(app.frame())!.slice(1).map(Number);
  await app.command("browse clusters");
  const [, size] = current();
  expect(size).toBe(+merged[0].records);
  expect(app.frame()).toContain(
    `1 of ${merged.filter(({ records }) => records !== "1").length}, largest first`,
  );

  const key = /^ › *(\d+)/m.exec(await app.press(KEY.enter, KEY.down))![1];
  expect(await app.press("s")).toContain(`Record ${key} is split off`);
  expect(table(project, "review_decisions").map((row) => [row.decision, row.purpose])).toEqual(
    Array(size - 1).fill(["non-match", "cluster"]),
  );
  expect(await app.press("z")).toContain(`of ${size} `);
  expect(app.ui.recipe.data.tables.review_decisions).toBeUndefined();
  await app.press("s", KEY.escape);

  expect(await app.press("o")).toContain("weakest link first");
  expect(await app.press("m")).toContain("Mark one cluster with Space first");
  const first = current();
  await app.press(" ", KEY.end);
  const second = current();
  expect(await app.press("m")).toContain("are joined");
  await app.press("/", `${[first, second].sort((x, y) => x[0] - y[0])[0][0]}\r`);
  expect(current()[1]).toBe(first[1] + second[1]);
  expect([table(project, "graded_weights"), app.ui.recipe.data.tables.graded_answers]).toEqual([
    weights,
    undefined,
  ]);

  const before = idsBy(project, "record_id");
  const { header, lines } = linesOf(files["a.csv"]);
  writeFileSync(join(folder, "next.csv"), fileOf(header, shuffled(lines)));
  await app.press(KEY.escape);
  await app.command("update with new files");
  expect(await app.press(KEY.clear, "next.csv\r")).toMatch(
    /0 added, 0 changed, 0 gone, 600 unchanged[^]*0 won, 0 lost/,
  );
  expect(idsBy(project, "record_id")).toEqual(before);
});

test("under 1:1 a join is refused until the wrong record is split off", async () => {
  const { path } = smallProject();
  const app = await launch({ project: path });
  await app.command("browse clusters");
  // Entity 1 is A 1 with B 1, and entity 11 is B 6 alone.
  expect(await app.press("/", "anna\r", " ", KEY.down, "m")).toContain("The cardinality does not let");
  await app.press(KEY.up, KEY.enter, KEY.down, "s", KEY.escape, KEY.home, " ", KEY.end, "m");
  expect(table(path, "linked")[0]).toMatchObject({ key_dsa: "1", key_dsb: "6", decided_by: "review" });
});
