import { chmodSync, chownSync, mkdirSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { withProject } from "../../src/workflow/project/open.ts";
import { createBackup } from "../../src/workflow/passes/backups.ts";
import { batch, EXAMPLE, TRAINING } from "../product/batch/job.ts";
import { preloading, start } from "../product/faults/support.ts";
import { RELAIS, succeed } from "../support/cli.ts";
import { smallProject } from "../support/review.ts";

const modeOf = (path: string) => (statSync(path).mode & 0o777).toString(8);

function setUmask(mask: number) {
  const before = process.umask(mask);
  onTestFinished(() => void process.umask(before));
}

test.each([
  [0o002, "770", "660"],
  [0o022, "750", "640"],
  [0o077, "700", "600"],
])("under umask %i a new project's folders have mode %s, and its files %s", (mask, ofFolders, ofFiles) => {
  setUmask(mask);
  const { folder, path } = smallProject();
  const paths = [
    "out",
    ...readdirSync(join(folder, "out"), { recursive: true }).map((name) => `out/${name}`),
  ];
  for (const name of paths.filter((name) => !name.includes(".cache/")))
    expect(modeOf(join(folder, name)), name).toBe(
      statSync(join(folder, name)).isDirectory() ? ofFolders : ofFiles,
    );
  expect(modeOf(join(path, ".cache", "pairs"))).toBe("600");
});

test("an empty folder that becomes a project is closed to others", () => {
  const { folder } = smallProject();
  mkdirSync(join(folder, "made"));
  chmodSync(join(folder, "made"), 0o775);
  succeed(folder, "batch", "job.txt", "--project", "made");
  expect(modeOf(join(folder, "made"))).toBe("770");
});

test("what is replaced keeps its mode and group, and a backup has the mode of its original", async () => {
  const { folder, path } = smallProject();
  const writeExports = () => {
    succeed(folder, "export", path, "linked", "--out", "links.csv");
    succeed(folder, "report", path, "--out", "report.html");
  };
  writeExports();
  const modes = {
    "out/project/project.json": "600",
    "out/project/tables/dsa.csv": "600",
    "out/project/tables/dsb.csv": "400",
    "out/project/tables/mu_table.csv": "664",
    "out/project/reports/import.txt": "600",
    "out/Match.txt": "600",
    "links.csv": "600",
    "report.html": "604",
  };
  const group = process.getuid?.() === 0 ? 4242 : process.getgroups!().at(-1)!;
  const files = Object.entries(modes).map(([name, mode]) => ({ file: join(folder, name), mode }));
  for (const { file, mode } of files) {
    chownSync(file, -1, group);
    chmodSync(file, mode);
  }
  const inodes = files.map(({ file }) => statSync(file).ino);
  succeed(path, "run", ".");
  writeExports();
  files.forEach(({ file, mode }, i) => {
    expect([modeOf(file), statSync(file).gid], file).toEqual([mode, group]);
    expect(statSync(file).ino, file).not.toBe(inodes[i]);
  });
  await withProject(path, "write", {}, (project) => createBackup(project, "kept", "full"));
  expect(modeOf(join(path, "backups", "kept", "tables", "dsa.csv"))).toBe("600");
});

test("a table of blocks keeps its mode when its file is renamed", () => {
  const { project: path } = batch(TRAINING, { ...EXAMPLE, Method: "Blocking", BKey: "STREET", Pooled: "Y" });
  chmodSync(join(path, "tables", "mu_table.by-block.csv"), 0o600);
  succeed(path, "run", ".", "--version-records");
  expect(modeOf(join(path, "tables", "mu_table.csv"))).toBe("600");
});

test("while it is written, a replacement is for its owner alone", async () => {
  const { folder, path } = smallProject();
  const { output } = start(
    folder,
    [RELAIS, "run", path],
    preloading("stall", { STALL_AT: "Match.txt.partial" }),
  );
  await vi.waitFor(() => expect(output.stderr).toContain("stalled"), { timeout: 60_000 });
  const written = [join(folder, "out", "Match.txt.partial"), join(path, ".staging", "tables", "dsa.csv")];
  expect(written.map(modeOf)).toEqual(["600", "600"]);
});
