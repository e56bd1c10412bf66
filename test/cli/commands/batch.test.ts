import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { succeed } from "../../support/cli.ts";
import { scratch } from "../../support/scratch.ts";
import { ROOT } from "../../support/shared.ts";

test("the parameter file in the help finds most of the training pairs", () => {
  const data = ["census_a.txt", "census_b.txt"].map((name) => [
    name,
    readFileSync(join(ROOT, "training_data", name)),
  ]);
  const example = succeed(ROOT, "batch", "--help").split("A parameter file:")[1];
  const folder = scratch({ ...Object.fromEntries(data), "job.txt": example });
  succeed(folder, "batch", "job.txt");
  const { precision, recall } = JSON.parse(
    succeed(folder, "evaluate", "output/project", "--truth", "IDENTIFIER", "--json"),
  );
  expect(recall).toBeGreaterThan(0.9);
  expect(precision).toBeGreaterThan(0.9);
});
