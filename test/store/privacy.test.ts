import { cpSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { createBackup, openBackup, readFromResidual } from "../../src/workflow/passes/backups.ts";
import { checkFormat } from "../../src/workflow/prepare/check-format.ts";
import { frequencies, profile } from "../../src/workflow/profile/profiling.ts";
import { withProject } from "../../src/workflow/project/open.ts";
import { batch, EXAMPLE, recordsOf, TRAINING } from "../product/batch/job.ts";
import { answer } from "../product/entities/support.ts";
import { relais, succeed, table } from "../support/cli.ts";
import { cloneOf, commit, git } from "../support/git.ts";
import { versioned } from "../support/project.ts";
import { smallProject } from "../support/review.ts";
import { scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

const tracked = (path: string) => git(path, "ls-files").trim().split("\n");
const VALUES = new Set(
  Object.values(TRAINING)
    .flatMap((text) => recordsOf(text))
    .flatMap(({ IDENTIFIER, SURNAME, NAME, STREET }) => [IDENTIFIER, SURNAME, NAME, STREET])
    .filter((value) => value.length > 3),
);
/** The words of the records that any commit holds. */
const leaked = (path: string) =>
  [...new Set(git(path, "log", "-p").match(/\w+/g))].filter((word) => VALUES.has(word));

/** The training data linked by their ids, with the first match rejected. */
function withRejection() {
  const folder = scratch(TRAINING);
  const path = join(folder, "project");
  succeed(folder, "link", "a.txt", "b.txt", "--project", path, "--id", "IDENTIFIER");
  const [{ key_dsa, key_dsb }] = table(path, "matchtable");
  answer(path, key_dsa, key_dsb, "non-match");
  return { folder, path, key_dsa, key_dsb };
}

test("git takes no value of a linked, reviewed and updated project, and a clone rebuilds it", async () => {
  const { path } = withRejection();
  succeed(path, "update", ".");
  await withProject(path, "write", {}, async (project) => {
    await project.apply(profile, {});
    await project.apply(frequencies, { variable: "SURNAME" });
    await project.apply(checkFormat, { dataset: "a", variable: "NAME", length: 3 });
    await createBackup(project, "kept", "full");
  });
  writeFileSync(join(path, "questions.csv"), succeed(path, "ask", "."));
  succeed(path, "report", ".", "--out", "report.html");
  commit(path);

  expect(leaked(path)).toEqual([]);
  const names = [
    "review_decisions",
    "kept_records",
    "kept_crosswalk",
    "matchtable",
    "graded_weights",
    "indicators",
  ];
  expect(tracked(path)).toEqual(
    expect.arrayContaining(["project.json", ...names.map((name) => `tables/${name}.csv`)]),
  );
  expect(table(path, "review_decisions")[0].record_dsa).toMatch(/^r[0-9a-f]{16}$/);

  const clone = cloneOf(path);
  expect(succeed(clone, "summary", ".")).toBe(succeed(path, "summary", "."));
  expect(relais(clone, ["table", ".", "entities"])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/dsa\.csv is missing.*not in git.*relais run/),
  });
  expect(relais(clone, ["run", "."])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/a\.txt is missing/),
  });
  for (const [name, text] of Object.entries(TRAINING)) writeFileSync(join(clone, "..", name), text);
  succeed(clone, "run", ".");
  expect(table(clone, "entities")).toEqual(table(path, "entities"));
  expect(versioned(join(clone, "tables"))).toEqual(versioned(join(path, "tables")));
  expect(git(clone, "status", "--short")).toBe("");
});

test("the names of blocks stay out, though git tracks the tables that come to hold them", () => {
  const { folder, project } = batch(TRAINING, EXAMPLE);
  commit(project);
  expect(tracked(project)).toContain("tables/mu_table.csv");
  const blocking = { ...EXAMPLE, Method: "Blocking", BKey: "STREET", Pooled: "Y" };
  const rows = batch(folder, blocking).table("mu_table");
  expect(rows.some(({ block }) => VALUES.has(block))).toBe(true);
  commit(project);
  expect(leaked(project)).toEqual([]);
  expect(batch(folder, blocking, "--version-records").table("mu_table")).toEqual(rows);
  commit(project);
  expect(tracked(project)).toEqual(expect.arrayContaining(["tables/mu_table.csv", "tables/dsa.csv"]));
});

test("the choice is recorded, outlasts a backup, and leaves the user's own rules alone", async () => {
  const { folder, path } = smallProject({}, { "out/project/.gitignore": "*.bak" });
  const ignoring = () => readFileSync(join(path, ".gitignore"), "utf8");
  const recorded = () => JSON.parse(readFileSync(join(path, "project.json"), "utf8")).inGit;
  const atFirst = ignoring();
  expect(atFirst).toMatch(/\n\/\*\n[^]*\n\*\.bak$/);
  await withProject(path, "write", {}, (project) => createBackup(project, "kept", "full"));
  succeed(path, "run", ".", "--version-records");
  succeed(folder, "batch", "job.txt");
  await withProject(path, "write", {}, (project) => openBackup(project, "kept"));
  expect([recorded(), ignoring()]).toEqual(["everything", "*.bak"]);
  commit(path);
  expect(tracked(path)).toEqual(expect.arrayContaining(["tables/dsa.csv", "backups/kept/tables/dsa.csv"]));
  expect(relais(path, ["run", ".", "--no-version-records"]).stderr).toContain(
    "git rm -r --cached . && git add .",
  );
  expect([recorded(), ignoring()]).toEqual(["no records", atFirst]);
});

test("the user's own rules prevail, and they are told that their other files are ignored", () => {
  const rules = "/tables/matchtable.csv\n!/notes.md\n";
  const folder = scratch({ ...TRAINING, "own/.gitignore": rules, "own/notes.md": "", "own/other.md": "" });
  const { stderr } = batch(folder, EXAMPLE, "--project", "own");
  expect(stderr).toContain("Git will now ignore the other files");
  commit(join(folder, "own"));
  expect(tracked(join(folder, "own")).filter((name) => /md$|matchtable/.test(name))).toEqual([
    "notes.md",
    "tables/possiblematchtable.csv",
  ]);
});

test("with the flag, a changed source is still refused, and the choice is then not made", () => {
  const { folder, path } = smallProject();
  const before = versioned(path);
  writeFileSync(join(folder, "b.csv"), "NAME,TOWN,YEAR\nANNA,ROMA,1980\n");
  expect(relais(path, ["run", ".", "--version-records"]).stderr).toContain(
    "changed since the project was built",
  );
  expect(versioned(path)).toEqual(before);
});

test("an earlier project keeps its .gitignore and is told once; made private, it loses the hashes of its ids", () => {
  const folder = scratch();
  cpSync(join(ROOT, "test", "fixtures", "format-3"), folder, { recursive: true });
  const path = join(folder, "updated");
  const read = (file: string) => readFileSync(join(path, file), "utf8");
  const before = read(".gitignore");
  const told = () => relais(path, ["run", "."]).stderr.includes("keeps its earlier .gitignore");
  expect([told(), told(), read(".gitignore")]).toEqual([true, false, before]);
  expect(read("tables/review_decisions.csv")).toMatch(/i[0-9a-f]{16}/);
  succeed(path, "run", ".", "--no-version-records");
  expect(read("tables/review_decisions.csv")).not.toMatch(/i[0-9a-f]{16}/);
});

test("a rejection still finds a record that went away and came back changed, and a later pass stores no id", async () => {
  const { folder, path, key_dsa, key_dsb } = withRejection();
  // Whoever may read the decisions may read these too.
  expect(statSync(join(path, ".cache", "id-marks")).mode).toBe(
    statSync(join(path, "tables", "review_decisions.csv")).mode,
  );
  const lines = TRAINING["a.txt"].trimEnd().split("\n");
  const others = lines.toSpliced(Number(key_dsa), 1);
  const updateTo = (rows: string[]) => {
    writeFileSync(join(folder, "a.txt"), `${rows.join("\n")}\n`);
    succeed(path, "update", ".");
  };
  updateTo(others);
  updateTo([...others, `${lines[Number(key_dsa)].trimEnd()}X`]);
  expect(table(path, "review_decisions")).toMatchObject([{ key_dsa: String(others.length), key_dsb }]);
  await withProject(path, "write", {}, async (project) => {
    await createBackup(project, "first", "full");
    await readFromResidual(project, "first");
  });
  expect(readFileSync(join(path, "project.json"), "utf8")).toMatch(
    /non-match,h\w+,,,,r[0-9a-f]{16},r[0-9a-f]{16}"/,
  );
});
