import { join } from "node:path";
import { expect, test } from "vitest";
import { withProject } from "../../../src/workflow/project/open.ts";
import { spaceOf } from "../../../src/workflow/space/space.ts";
import { pairsOf } from "../../engine/space/linkages.ts";
import { succeed, table } from "../../support/cli.ts";
import { versioned } from "../../support/project.ts";
import { ROOT } from "../../support/shared.ts";
import { copyOf } from "./support.ts";

const FIXTURES = join(ROOT, "test", "fixtures", "format-6");

const copy = () => copyOf(FIXTURES, "forest");

test("opens unchanged, and replays to the same matches", () => {
  const path = copy();
  const pairs = () =>
    table(path, "matchtable")
      .map((row) => `${row.key_dsa}-${row.key_dsb}`)
      .sort();
  const before = pairs();
  expect(before).toHaveLength(56);
  expect(versioned(path)).toEqual(versioned(join(FIXTURES, "forest")));
  succeed(path, "run", ".");
  expect(pairs()).toEqual(before);
});

test("a recipe lays out as many pairs as it recorded", async () => {
  await withProject(copy(), "read", {}, async (project) => {
    const { layout } = await spaceOf(project);
    expect(project.at("space")?.outcome).toMatchObject({ pairs: pairsOf(layout).length });
  });
});
