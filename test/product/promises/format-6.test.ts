import { join } from "node:path";
import { expect, test } from "vitest";
import { withProject } from "../../../src/workflow/project/open.ts";
import { spaceOf } from "../../../src/workflow/space/space.ts";
import { pairsOf } from "../../engine/space/linkages.ts";
import { succeed, table } from "../../support/cli.ts";
import { versioned } from "../../support/project.ts";
import { ROOT } from "../../support/shared.ts";
import { copyOf, expectScores } from "./support.ts";

const FIXTURES = join(ROOT, "test", "fixtures", "format-6");

const copy = () => copyOf(FIXTURES, "forest");

const matchesIn = (path: string) =>
  table(path, "matchtable")
    .map((row) => `${row.key_dsa}-${row.key_dsb}`)
    .sort();

test("opens unchanged, and replays to the same matches", () => {
  const path = copy();
  const before = matchesIn(path);
  expect(before).toHaveLength(56);
  expect(versioned(path)).toEqual(versioned(join(FIXTURES, "forest")));
  succeed(path, "run", ".");
  expect(matchesIn(path)).toEqual(before);
});

test("a recipe lays out as many pairs as it recorded", async () => {
  await withProject(copy(), "read", {}, async (project) => {
    const { layout } = await spaceOf(project);
    expect(project.at("space")?.outcome).toMatchObject({ pairs: pairsOf(layout).length });
  });
});

test.each([
  ["no", "firms"],
  ["a", "titles"],
])("a model of texts with %s measure of containment scores its pairs as it did", async (_, project) => {
  const path = copyOf(FIXTURES, project);
  const stored = table(path, "matchtable");
  expect(stored).toHaveLength(63);
  await expectScores(path, stored);
});
