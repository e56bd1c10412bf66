import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { succeed } from "../../support/cli.ts";
import { versioned } from "../../support/project.ts";
import { ROOT } from "../../support/shared.ts";
import { copyOf } from "./support.ts";

const FIXTURES = join(ROOT, "test", "fixtures", "format-4");

test("opens unchanged, finds its tables of blocks, and replays to the same tables and .gitignore", () => {
  const [path, saved] = [copyOf(FIXTURES, "blocked"), join(FIXTURES, "blocked")];
  const read = (project: string, file: string) => readFileSync(join(project, file), "utf8");
  expect(succeed(path, "table", ".", "mu_table")).toBe(read(saved, "tables/mu_table.by-block.csv"));
  expect(versioned(path)).toEqual(versioned(saved));
  expect(succeed(path, "run", ".")).toContain("1 rejected");
  expect(versioned(join(path, "tables"))).toEqual(versioned(join(saved, "tables")));
  expect(read(path, ".gitignore")).toBe(read(saved, ".gitignore"));
});
