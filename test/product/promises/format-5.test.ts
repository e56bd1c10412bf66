import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { succeed, table } from "../../support/cli.ts";
import { versioned } from "../../support/project.ts";
import { ROOT } from "../../support/shared.ts";
import { copyOf } from "./support.ts";

const FIXTURES = join(ROOT, "test", "fixtures", "format-5");

test.each(["two", "three"])("%s opens unchanged, and replays on the parts of its name", (name) => {
  const [path, saved] = [copyOf(FIXTURES, name), join(FIXTURES, name)];
  const pairs = () =>
    table(path, "matchtable")
      .map((row) => Object.values(row).slice(0, 2).join())
      .sort();
  const before = pairs();
  expect(before.length).toBeGreaterThan(40);
  expect(succeed(path, "table", ".", "graded_weights")).toBe(
    readFileSync(join(saved, "tables", "graded_weights.csv"), "utf8"),
  );
  expect(versioned(path)).toEqual(versioned(saved));
  expect(succeed(path, "run", ".")).toMatch(/given_name \(given name.*surname \(surname/);
  expect(pairs()).toEqual(before);
});
