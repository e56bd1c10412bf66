import { expect, test } from "vitest";
import { binClasses } from "../../../src/engine/model/threshold-curve.ts";
import { withProject } from "../../../src/workflow/project/open.ts";
import { result } from "../../../src/workflow/result/result.ts";
import { previewThresholds } from "../../../src/workflow/result/threshold-preview.ts";
import { thresholds } from "../../../src/workflow/result/thresholds.ts";
import { distinctRecords, smallProject } from "../../support/review.ts";

test("classes are binned by log odds, and the end bins take what lies beyond", () => {
  const classes = [0, 1e-9, 0.01, 0.5, 0.6, 0.998].map((p) => ({ p, pairs: 2, m: 0.25, u: 0.125 }));
  expect(binClasses(classes, 10)).toEqual({
    from: -6,
    to: 3,
    bins: 10,
    points: [
      { bin: 0, x: -6, p: 0, pairs: 4, m: 0.5, u: 0.25 },
      { bin: 4, x: -2, p: 0.01, pairs: 2, m: 0.25, u: 0.125 },
      { bin: 6, x: 0, p: 0.5, pairs: 4, m: 0.5, u: 0.25 },
      { bin: 9, x: 3, p: 0.998, pairs: 2, m: 0.25, u: 0.125 },
    ],
  });
});

test.each(["Optimal", ""])("a preview gives what the thresholds then make (1:1 %j)", (method) =>
  withProject(smallProject({ "1to1": method }).path, "write", {}, async (project) => {
    for (const [unmatch, match] of [
      [0.9, 0.95],
      [0.6, 0.7],
      [0, 0.5],
      [0.01, 0.01],
      [0.5, 1],
    ]) {
      const { approximate, unclustered, ...preview } = await previewThresholds(project, { unmatch, match });
      await project.apply(thresholds, { unmatch, match });
      const close = Object.entries(preview).map(([key, value]) => [key, expect.closeTo(value, 10)]);
      expect(project.find(result)?.outcome).toMatchObject(Object.fromEntries(close));
      expect([approximate, unclustered]).toEqual([false, false]);
    }
  }),
);

test("a preview far down a large space compares nothing again, and says that it is approximate", async () => {
  const records = distinctRecords(2000);
  const { path } = smallProject({ "1to1": "" }, { "a.csv": records, "b.csv": records });
  const labels: string[] = [];
  await withProject(path, "read", { progress: ({ label }) => labels.push(label) }, async (project) => {
    const preview = await previewThresholds(project, { unmatch: 0, match: 0.95 });
    expect(preview).toMatchObject({ matches: 2000, possible: 2000 * 1999, approximate: true });
  });
  expect(labels.join()).not.toContain("Comparing");
});
