import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join, win32 } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/engine/errors.ts";
import { SAFE_NAME } from "../../src/store/format.ts";
import { createBackup, deleteBackup, openBackup } from "../../src/workflow/passes/backups.ts";
import { withProject } from "../../src/workflow/project/open.ts";
import { openTable } from "../../src/workflow/save/tables.ts";
import { relais } from "../support/cli.ts";
import { versioned } from "../support/project.ts";
import { smallProject } from "../support/review.ts";

test("a name that is accepted is one part of a path, on any system", () => {
  const names = fc.string({ unit: fc.constantFrom("..", ..."./\\:aC1 é\0\n-"), minLength: 1, maxLength: 5 });
  const staysInside = (name: string) => {
    fc.pre(SAFE_NAME.test(name));
    expect(dirname(join("/p", name))).toBe("/p");
    expect(win32.dirname(win32.resolve("C:\\p", name))).toBe("C:\\p");
  };
  fc.assert(fc.property(names, staysInside), { seed: 1, numRuns: 500 });
});

test("no name of a backup or table reaches outside its folder", async () => {
  const { folder, path } = smallProject();
  const before = versioned(folder);
  await withProject(path, "write", {}, async (project) => {
    for (const name of [
      "..",
      ".",
      "../tables",
      "../../../a",
      "..\\x",
      folder,
      ".partial",
      "a/b",
      "a\0",
      "",
    ]) {
      await expect(createBackup(project, name, "full")).rejects.toThrow(InputError);
      await expect(deleteBackup(project, name)).rejects.toThrow(InputError);
      await expect(openBackup(project, name)).rejects.toThrow(InputError);
      await expect(openTable(project, name)).rejects.toThrow(InputError);
    }
  });
  expect(versioned(folder)).toEqual(before);
});

test("a project.json that lists a table outside the folder is refused", () => {
  const { folder, path } = smallProject();
  const file = join(path, "project.json");
  writeFileSync(file, readFileSync(file, "utf8").replace('"mu_table"', '"../../../a"'));
  const before = versioned(folder);
  expect(relais(path, ["run", "."])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("is damaged"),
  });
  expect(versioned(folder)).toEqual(before);
});
