import { execFileSync, spawnSync, type SpawnSyncOptions } from "node:child_process";
import { chmodSync, cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { RELAIS, relais, succeed } from "../../support/cli.ts";
import { versioned } from "../../support/project.ts";
import { scratch } from "../../support/scratch.ts";
import { ROOT } from "../../support/shared.ts";
import { generated } from "../automatic/support.ts";
import { jobText, type Keys } from "../batch/job.ts";
import { copyOf, JOB, leftovers, linkedFolder, preloading, PROJECT } from "./support.ts";

function shell(cwd: string, script: string, options: SpawnSyncOptions = {}) {
  const env = { ...process.env, NODE: process.execPath, RELAIS, ...options.env };
  const line = `relais() { "$NODE" "$RELAIS" "$@"; }; set -o pipefail; ${script}`;
  return spawnSync("bash", ["-c", line], { ...options, cwd, env, encoding: "utf8" });
}

function expectCleanFailure(folder: string, run: () => ReturnType<typeof relais>, message: RegExp) {
  const before = versioned(folder);
  const { status, stderr } = run();
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at |Unexpected/m);
  expect(status).toBe(1);
  expect(leftovers(folder)).toEqual([]);
  expect(versioned(folder)).toEqual(before);
}

describe.skipIf(!existsSync("/dev/full"))("a full disk", () => {
  test.each([
    ["the lock", 0, /EFBIG/],
    ["a table", 8, /EFBIG.*dsa\.csv.*Choose another place/],
    ["a saved file", 32, /EFBIG.*Match\.txt.*Earlier results are intact/],
  ])("a size limit met while writing %s", (_, kibibytes, message) => {
    const folder = linkedFolder({ TM: 0.6 });
    expectCleanFailure(folder, () => shell(folder, `ulimit -f ${kibibytes}; relais batch next.txt`), message);
  });

  test("no space for a saved file", () => {
    const folder = linkedFolder();
    const env = preloading("full", { FULL_AT: "ResidualDSA.txt.partial" });
    expectCleanFailure(
      folder,
      () => relais(folder, ["batch", "next.txt"], env),
      /ResidualDSA.*The disk is full/,
    );
  });

  test("no space for standard output", () => {
    const folder = linkedFolder();
    expectCleanFailure(
      folder,
      () => shell(folder, `relais table ${PROJECT} dsa >/dev/full`),
      /The disk is full/,
    );
  });
});

test("a write that the disk refuses later, while the work goes on, fails the step", () => {
  const folder = linkedFolder();
  // Only tables of this size are forced to the disk ahead of the commit.
  const strangers = Array.from({ length: 60_000 }, (_, i) => `A;X${i};${i};${i};${i};;\n`);
  writeFileSync(join(folder, "large.txt"), readFileSync(join(folder, "a.txt"), "utf8") + strangers.join(""));
  writeFileSync(join(folder, "next.txt"), jobText({ ...JOB, dsaFile: "large.txt" }));
  expectCleanFailure(
    folder,
    () => relais(folder, ["batch", "next.txt"], preloading("late-failure")),
    /EIO.*The disk or the file server failed.*Earlier results are intact/,
  );
});

describe("a file that cannot be moved after the commit", () => {
  const textOf = (folder: string, name: string) => readFileSync(join(folder, "out", name), "utf8");

  function refused(next: Keys, REFUSED_CALL: string, IMMOVABLE: string) {
    const folder = linkedFolder(next);
    const whole = copyOf(folder);
    succeed(whole, "batch", "next.txt");
    const env = preloading("immovable", { REFUSED_CALL, IMMOVABLE });
    const { status, stderr } = relais(folder, ["batch", "next.txt"], env);
    expect(status).toBe(1);
    expect(stderr).not.toMatch(/^\s+at |Unexpected|Earlier results are intact/m);
    expect(textOf(folder, "Match.txt")).toBe(textOf(whole, "Match.txt"));
    return { folder, whole, stderr };
  }

  test("is kept under its temporary name, and the advice puts it in place", () => {
    const { folder, whole, stderr } = refused({ TM: 0.999, TU: 0.99 }, "rename", "ResidualDSA.txt.partial");
    expect(textOf(folder, "ResidualDSA.txt.partial")).toBe(textOf(whole, "ResidualDSA.txt"));
    expect(stderr).toMatch(
      /project was saved.*EBUSY.*Rename \S+ResidualDSA\.txt\.partial to ResidualDSA\.txt\./s,
    );
    expect(stderr).toContain("relais run");
    succeed(folder, "run", PROJECT);
    expect(textOf(folder, "ResidualDSA.txt")).toBe(textOf(whole, "ResidualDSA.txt"));
    expect(leftovers(folder)).toEqual([]);
  });

  test("is named as out of date, if it was to be removed", () => {
    const { stderr } = refused({ TM: 0.999, Residuals: "N" }, "unlink", "ResidualDSB.txt");
    expect(stderr).toMatch(/project was saved.*EBUSY.*Remove \S+ResidualDSB\.txt, which is out of date/s);
    expect(stderr).not.toContain("ResidualDSA");
  });

  test("is read where it lies, if it is a table, until the next change", () => {
    const { folder, whole, stderr } = refused({ TM: 0.999 }, "rename", "matchtable.csv");
    expect(stderr).toMatch(/project was saved.*EBUSY.*the next change to the project moves the rest/s);
    const matches = (place: string) => succeed(place, "table", PROJECT, "matchtable");
    expect(matches(folder)).toBe(matches(whole));
    succeed(folder, "run", PROJECT);
    expect([matches(folder), leftovers(folder)]).toEqual([matches(whole), []]);
  });

  test.each([
    ["Match.txt.partial", "EACCES: permission denied", /EACCES.*Check the permissions/],
    ["Match.txt.partial", "EBUSY: resource busy or locked", /EBUSY.*Close the program/],
    ["matchtable.csv", "ENOSPC: no space left on device", /ENOSPC.*The disk is full/],
    ["matchtable.csv", "planted fault", /fault of relais.*planted fault.*\n\s+at /s],
  ])("%s after %s is reported with its remedy", (IMMOVABLE, REFUSAL, remedy) => {
    const env = preloading("immovable", { REFUSED_CALL: "rename", IMMOVABLE, REFUSAL });
    const { status, stderr } = relais(linkedFolder({ TM: 0.999 }), ["batch", "next.txt"], env);
    expect(status).toBe(1);
    expect(stderr).toContain("The project was saved");
    expect(stderr).not.toContain("Earlier results are intact");
    expect(stderr).toMatch(remedy);
  });
});

describe("no permission", () => {
  /** Root may write anywhere, so it runs the command as nobody, from a copy that nobody can read. */
  function unprivileged(folder: string) {
    if (process.getuid?.() !== 0) return (command: string) => shell(folder, `relais ${command}`);
    const home = scratch();
    for (const name of ["dist", "package.json"])
      cpSync(join(ROOT, name), join(home, name), { recursive: true });
    execFileSync("chown", ["-R", "65534:65534", home, folder]);
    const options = { uid: 65534, gid: 65534, env: { RELAIS: join(home, "dist", "relais.js") } };
    return (command: string) => shell(folder, `relais ${command}`, options);
  }

  test.each(["out", PROJECT, join(PROJECT, "tables")])("to write in %s", (place) => {
    const folder = linkedFolder();
    const run = unprivileged(folder);
    const matches = succeed(folder, "table", PROJECT, "matchtable");
    chmodSync(join(folder, place), 0o555);
    try {
      expectCleanFailure(folder, () => run("batch next.txt"), /EACCES.*Check the permissions/);
      expect(run(`table ${PROJECT} matchtable`).stdout).toBe(matches);
      expect(run(`evaluate ${PROJECT} --truth IDENTIFIER`).status).toBe(0);
    } finally {
      chmodSync(join(folder, place), 0o755);
    }
  });
});

test.each([
  ["exit", /A worker thread stopped \(exit code 7\)\. Nothing was changed/],
  ["throw", /A worker thread stopped \(planted fault\)\. Nothing was changed/],
])("a worker that dies (%s) fails the step", (DEATH, message) => {
  const folder = linkedFolder();
  // Files of this size are read by two threads.
  writeFileSync(
    join(folder, "large.txt"),
    `SURNAME;NAME;LASTCODE\n${`${"X".repeat(200)};Y;Z\n`.repeat(12_000)}`,
  );
  writeFileSync(join(folder, "next.txt"), jobText({ ...JOB, dsaFile: "large.txt", dsbFile: "large.txt" }));
  const env = preloading("dying-worker", { DEATH });
  expectCleanFailure(folder, () => relais(folder, ["batch", "next.txt", "--threads", "2"], env), message);
});

describe("a closed pipe", () => {
  test("ends a long table quietly", () => {
    const { status, stdout, stderr } = shell(
      linkedFolder(),
      `relais table ${PROJECT} unmatchtable | head -n 1`,
    );
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/^key_dsa,key_dsb,r,p_post,.*\n$/);
  });

  test("on both outputs does not stop a run", () => {
    const folder = linkedFolder();
    const before = versioned(folder);
    rmSync(join(folder, "out"), { recursive: true });
    expect(shell(folder, "relais batch job.txt 2>&1 | true").status).toBe(0);
    expect(versioned(folder)).toEqual(before);
    expect(shell(folder, "relais --help | true")).toMatchObject({ status: 0, stderr: "" });
  });
});

test.skipIf(process.platform !== "linux")(
  "with too little address space for the kernel, the plain paths give the same project",
  () => {
    const folder = scratch(generated("register", 40_000));
    const link = (project: string) =>
      `relais link a.csv b.csv --ignore entity --threads 2 --project ${project}`;
    for (const script of [link("free"), `ulimit -v 8000000; ${link("limited")}`]) {
      const { status, stderr } = shell(folder, script);
      expect(status, stderr).toBe(0);
    }
    for (const file of [
      "tables/dsb.csv",
      "tables/graded_classes.csv",
      "output/linked.csv",
      "output/Match.txt",
    ]) {
      const [free, limited] = ["free", "limited"].map((project) => readFileSync(join(folder, project, file)));
      expect(free.length).toBeGreaterThan(1000);
      expect(free.equals(limited), file).toBe(true);
    }
  },
);
