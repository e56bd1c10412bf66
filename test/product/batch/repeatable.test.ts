import { cpSync, existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Random } from "../../../src/engine/random.ts";
import { succeed } from "../../support/cli.ts";
import { versioned } from "../../support/project.ts";
import { scratch } from "../../support/scratch.ts";
import { batch, EXAMPLE, type Keys, recordsOf, TRAINING } from "./job.ts";

const JOB = { ...EXAMPLE, "1to1": "Optimal", Residuals: "Y" };

test.each<Keys>([
  JOB,
  { ...JOB, Method: "Blocking", BKey: "STREET", Pooled: "Y", TU: 0.2 },
  { dedup: "Y", Method: "SimHash", SKey: "SURNAME", Model: "Rule Based", Rule: "Equality[NUMCODE]" },
])("%o gives the same bytes twice, elsewhere, and when rebuilt after a move", (keys) => {
  const { folder } = batch(TRAINING, keys);
  const bytes = versioned(folder);
  expect(Object.values(bytes).join()).not.toContain(folder);
  expect(versioned(batch(folder, keys).folder)).toEqual(bytes);
  expect(versioned(batch(TRAINING, keys).folder)).toEqual(bytes);

  const moved = join(scratch(), "città nuova");
  cpSync(folder, moved, { recursive: true });
  for (const gone of [
    folder,
    ...["tables", "reports", ".cache"].map((name) => join(moved, "out/project", name)),
  ]) {
    rmSync(gone, { recursive: true, force: true });
  }
  succeed(moved, "run", "out/project");
  expect(versioned(moved)).toEqual(bytes);
});

/** Enough records for the work to be shared among threads. Every fourth value of B is wrong. */
function largeFiles() {
  const random = new Random(1);
  const word = () => Array.from({ length: 6 }, () => random.pick("AEIOULMNRST")).join("");
  const people = Array.from({ length: 30_000 }, () => [word(), word(), random.below(40), random.below(220)]);
  const noisy = people.map((person) =>
    person.map((value, i) => (i < 3 && random.chance(0.25) ? word() : value)),
  );
  const file = (rows: unknown[][]) => ["SURNAME,NAME,LASTCODE,ZONE", ...rows].join("\n");
  return { "a.txt": file(people), "b.txt": file(random.shuffle(noisy)) };
}

test.each<Keys>([
  { Method: "Blocking", BKey: "ZONE" },
  { Method: "Multi-pass Blocking", BKey: "ZONE; Prefix4[NAME]" },
  { Method: "Blocked SimHash", BKey: "ZONE", SKey: "SURNAME,NAME" },
])("%o gives the same bytes on one thread and on two", (keys) => {
  const [one, two] = ["1", "2"].map((threads) =>
    batch(largeFiles(), { ...JOB, ...keys }, "--threads", threads),
  );
  expect(one.pairs().length).toBeGreaterThan(5000);
  expect(versioned(two.folder)).toEqual(versioned(one.folder));
});

test("a second run replaces the first, and leaves none of its files", () => {
  const keys = { Model: "Equality Match", MVar: "SURNAME,NAME" };
  const second = batch(batch(TRAINING, { ...JOB, Method: "Blocking", BKey: "STREET" }).folder, keys);
  expect(existsSync(join(second.folder, "out", "ResidualDSA.txt"))).toBe(false);
  expect(versioned(second.folder)).toEqual(versioned(batch(TRAINING, keys).folder));
});

test("the residual files are the input of the next run", () => {
  const first = batch(TRAINING, {
    Model: "Equality Match",
    MVar: "SURNAME,NAME,STREET",
    "1to1": "Greedy",
    Residuals: "Y",
  });
  const inputs = { dsaFile: "out/ResidualDSA.txt", dsbFile: "out/ResidualDSB.txt" };
  const second = batch(first.folder, {
    ...inputs,
    Model: "Equality Match",
    MVar: "IDENTIFIER",
    Folder: "next",
    Residuals: "Y",
  });
  const [a, b] = ["ResidualDSA.txt", "ResidualDSB.txt"].map((name) => recordsOf(first.file(name)));
  const found = ({ IDENTIFIER }: Record<string, string>) => b.some((row) => row.IDENTIFIER === IDENTIFIER);
  const identifiers = (rows: Record<string, string>[]) =>
    rows.map((row) => row.IDENTIFIER ?? row.dsa_IDENTIFIER);
  expect(identifiers(second.table("matchtable"))).toEqual(identifiers(a.filter(found)));
  expect(identifiers(recordsOf(second.file("ResidualDSA.txt")))).toEqual(
    identifiers(a.filter((row) => !found(row))),
  );
});
