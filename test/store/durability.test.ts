// After a power cut a file has only what was synced after its last write, and a folder only the names that were synced.
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { withProject } from "../../src/workflow/project/open.ts";
import { copyOf, linkedFolder, preloading, PROJECT } from "../product/faults/support.ts";
import { relais } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

type Call = [name: string, path: string, to?: string];

function traced(folder: string, ...args: string[]) {
  const TRACE = join(scratch(), "trace");
  expect(relais(folder, args, preloading("trace", { TRACE })).status).toBe(0);
  const calls = readFileSync(TRACE, "utf8")
    .trimEnd()
    .split("\n")
    .map((line): Call => JSON.parse(line));
  return {
    calls,
    last: (name: string, path: string) =>
      calls.findLastIndex((call) => call[0] === name && call.at(-1) === path),
    syncedBetween: (path: string, from: number, to?: number) =>
      calls.slice(from + 1, to).some(([name, synced]) => name === "sync" && synced === path),
  };
}

const withoutResiduals = () => realpathSync(linkedFolder({ TM: 0.999, Residuals: "N" }));

test("a change is on the disk before it is committed, and the commit before any old file goes", () => {
  const folder = withoutResiduals();
  const project = join(folder, PROJECT);
  const staged = join(project, ".staging", "project.json");
  const { calls, last, syncedBetween } = traced(folder, "batch", "next.txt");
  const [committed, landed] = [last("rename", staged), last("rename", join(project, "project.json"))];
  const changes = [...calls.entries()].filter(
    ([at, [name]]) => at > committed && at < landed && name !== "sync",
  );
  expect(changes.map(([, call]) => basename(call.at(-1)!))).toEqual(
    expect.arrayContaining(["ResidualDSA.txt", "Match.txt", "dsa.csv", "matchtable.csv", "import.txt"]),
  );

  const moved = changes.flatMap(([, [name, from]]) => (name === "rename" ? [from] : []));
  for (const file of [...moved, join(project, ".staging", "outside")]) {
    expect(last("write", file), file).toBeGreaterThan(-1);
    expect(syncedBetween(file, last("write", file), committed), file).toBe(true);
    expect(syncedBetween(dirname(file), last("write", file), committed), file).toBe(true);
  }
  const recipe = calls[committed][1];
  expect(syncedBetween(recipe, last("rename", recipe), committed)).toBe(true);
  expect(syncedBetween(project, last("rename", recipe), committed)).toBe(true);
  expect(syncedBetween(dirname(staged), committed, changes[0][0])).toBe(true);
  for (const [at, call] of changes)
    expect(syncedBetween(dirname(call.at(-1)!), at, landed), call.join()).toBe(true);
  expect(syncedBetween(project, landed)).toBe(true);

  const stale = last("remove", join(folder, "out", "ResidualDSB.txt"));
  expect(syncedBetween(join(folder, "out"), stale, last("rename", join(folder, "out", "Match.txt")))).toBe(
    true,
  );
});

test("an exported file is on the disk before it takes its name, and the name after", () => {
  const folder = realpathSync(linkedFolder());
  const file = join(folder, "links.csv");
  const { last, syncedBetween } = traced(folder, "export", PROJECT, "linked", "--out", file);
  expect(syncedBetween(`${file}.partial`, last("write", `${file}.partial`), last("rename", file))).toBe(true);
  expect(syncedBetween(folder, last("rename", file))).toBe(true);
});

/** Runs next.txt. Gives its calls that change files, and the number of the one that commits. */
function runWhole(folder: string) {
  const { stdout } = relais(folder, ["batch", "next.txt"], preloading("kill"));
  const calls: string[] = JSON.parse(stdout.split("\n").at(-1)!);
  // The first rename is that of lowdb's own temporary file, and the second is the commit.
  return { calls, commit: calls.indexOf("renameSync", calls.indexOf("renameSync") + 1) + 1 };
}

/** A copy of `original` in which next.txt was killed at the call of that number. */
function killedAt(moment: number, original: string) {
  const folder = copyOf(original);
  const { status } = relais(folder, ["batch", "next.txt"], preloading("kill", { KILL_AT: `${moment}` }));
  expect(status).toBe(null);
  return folder;
}

test("a kill at any moment after the commit leaves no old residuals beside the new matches", async () => {
  const original = withoutResiduals();
  const matches = (folder: string) => readFileSync(join(folder, "out", "Match.txt"), "utf8");
  const residuals = (folder: string) =>
    ["A", "B"].filter((side) => existsSync(join(folder, "out", `ResidualDS${side}.txt`)));
  const whole = copyOf(original);
  const { calls, commit } = runWhole(whole);
  expect(matches(whole)).not.toBe(matches(original));
  for (const moment of [commit + 1, commit + 2, commit + 3, commit + 4, calls.length - 3]) {
    const folder = killedAt(moment, original);
    if (matches(folder) === matches(whole)) expect(residuals(folder)).toEqual([]);
    await withProject(join(folder, PROJECT), "write", {}, (project) =>
      project.transact(async () => undefined),
    );
    expect([matches(folder), residuals(folder)]).toEqual([matches(whole), []]);
  }
});

test("result files that are replaced are never left some old and some new", () => {
  const original = realpathSync(linkedFolder({ TM: 0.999, TU: 0.99 }));
  const names = ["Match.txt", "PossibleMatch.txt", "ResidualDSA.txt", "ResidualDSB.txt"];
  const textsIn = (folder: string) =>
    names
      .map((name) => join(folder, "out", name))
      .map((path) => existsSync(path) && readFileSync(path, "utf8"));
  const whole = copyOf(original);
  const { commit } = runWhole(whole);
  const [before, after] = [textsIn(original), textsIn(whole)];
  names.forEach((name, i) => expect(after[i], name).not.toBe(before[i]));
  const isPartOf = (all: unknown[], texts: unknown[]) => texts.every((text, i) => !text || text === all[i]);
  let texts;
  for (let moment = commit + 1; moment <= commit + 2 * names.length; moment++) {
    texts = textsIn(killedAt(moment, original));
    expect(isPartOf(before, texts) || isPartOf(after, texts), `call ${moment}`).toBe(true);
  }
  expect(texts).toEqual(after);
});
