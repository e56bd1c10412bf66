import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { succeed, table } from "../../support/cli.ts";
import { versioned } from "../../support/project.ts";
import { ROOT } from "../../support/shared.ts";
import { fileOf, idsBy, linesOf, shuffled } from "../entities/support.ts";
import { copyOf } from "./support.ts";

const FIXTURES = join(ROOT, "test", "fixtures", "format-3");
const saved = (name: string) => readFileSync(join(FIXTURES, "updated", "output", `${name}.csv`), "utf8");

const copy = () => copyOf(FIXTURES, "updated");

test("opens unchanged, and replays to the same entity ids", () => {
  const path = copy();
  const expectSaved = () => {
    for (const name of ["entities", "entity_crosswalk"])
      expect(succeed(path, "table", ".", name)).toBe(saved(name));
  };
  expectSaved();
  expect(versioned(path)).toEqual(versioned(join(FIXTURES, "updated")));
  succeed(path, "run", ".");
  expectSaved();
});

// A decision that is set aside is found again by its stored marks alone, so this holds the hash function to what it was.
test("finds the records of its decision again when they come back", () => {
  const path = copy();
  const ids = idsBy(path, "record_id");
  const [decision] = table(path, "review_decisions");
  const { header, lines } = linesOf(readFileSync(join(FIXTURES, "a.csv"), "utf8"));
  const returning = linesOf(readFileSync(join(FIXTURES, "away.csv"), "utf8")).lines;
  writeFileSync(join(path, "..", "a.csv"), fileOf(header, shuffled([...lines, ...returning])));
  expect(succeed(path, "update", ".")).toContain("Review: 0 accepted, 1 rejected");
  expect(table(path, "review_decisions")).toMatchObject([{ decision: decision.decision }]);
  const after = idsBy(path, "record_id");
  expect([...ids].filter(([record, id]) => after.get(record) !== id)).toEqual([]);
});
