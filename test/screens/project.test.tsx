import { expect, test } from "vitest";
import { KEY, launch } from "./harness.tsx";

test("the training data is read into a project of its own", async () => {
  const app = await launch();
  expect(app.frame()).toContain("no project is open");
  expect(await app.press(KEY.end, KEY.enter)).toContain("A 449 × B 392 records");
  expect(await app.command("process summ")).toContain("A: census_a.txt, 449 records, 7 columns");
});
