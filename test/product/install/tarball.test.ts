import { execFileSync } from "node:child_process";
import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { scratch } from "../../support/scratch.ts";
import { ROOT } from "../../support/shared.ts";
import { start } from "../faults/support.ts";

const read = (...path: string[]) => readFileSync(join(...path), "utf8");
const listing = (folder: string) => readdirSync(folder, { recursive: true, encoding: "utf8" }).sort();

/** Packs the present build from a copy, since packing the checkout would rebuild dist/ under the other tests. */
function install() {
  const [source, prefix] = [scratch(), scratch()];
  const manifest = JSON.parse(read(ROOT, "package.json"));
  for (const name of ["dist", "docs", "training_data", "LICENSE"])
    cpSync(join(ROOT, name), join(source, name), { recursive: true });
  writeFileSync(join(source, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
  const env = { PATH: process.env.PATH, HOME: scratch() };
  const npm = (...args: string[]) =>
    execFileSync("npm", [...args, "--offline", "--silent"], { cwd: source, env, encoding: "utf8" }).trim();
  npm("install", "--global", "--prefix", prefix, `./${npm("pack")}`);
  return prefix;
}

test("the tarball installs with no registry or cache, runs, and writes only where it is asked", async () => {
  const prefix = install();
  const root = join(prefix, "lib", "node_modules", "relais");
  const installed = listing(prefix);
  const [cwd, HOME, TMPDIR] = [scratch(), scratch(), scratch()];
  const bin = join(prefix, "bin", "relais");
  const env = { PATH: process.env.PATH, HOME, TMPDIR };
  const run = (...args: string[]) => execFileSync(bin, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

  expect(run("demo")).toContain("449 records");
  run(
    "link",
    ...["a", "b"].map((side) => join(root, "training_data", `census_${side}.txt`)),
    "--project",
    "p",
  );
  expect(read(cwd, "p", "output", "Match.txt")).toContain("WADMORE");
  const { output } = start(cwd, [bin, "view", "p"], { HOME, TMPDIR });
  await vi.waitFor(() => expect(output.stdout).toMatch(/^http:\/\/127\.0\.0\.1:.*\n/), { timeout: 60_000 });
  expect(await (await fetch(output.stdout.trim())).text()).toContain("<script");
  const script =
    'import { similarity } from "relais"; console.log(similarity("Levenshtein", "ABCD", "ABCE"))';
  const options = { cwd: join(prefix, "lib"), encoding: "utf8" } as const;
  expect(execFileSync(process.execPath, ["--input-type=module", "-e", script], options)).toContain("0.75");

  expect([readdirSync(cwd), listing(HOME), listing(TMPDIR)]).toEqual([["p"], [], []]);
  expect(listing(prefix)).toEqual(installed);
  expect(read(root, "dist", "THIRD-PARTY-LICENSES.txt")).toMatch(
    /^@observablehq\/plot [^=]*Permission to use/m,
  );
});

test("every package in the bundle has its notice", () => {
  const dist = join(ROOT, "dist");
  // esbuild heads each module's code with its path.
  const bundled = readdirSync(dist)
    .filter((name) => name.endsWith(".js"))
    .flatMap((name) => [...read(dist, name).matchAll(/^\/\/ .*node_modules\/((?:@[^/]+\/)?[^/]+)/gm)])
    .map((match) => match[1]);
  const notices = read(dist, "THIRD-PARTY-LICENSES.txt");
  expect(bundled).toContain("commander");
  expect([...new Set(bundled)].filter((name) => !notices.includes(`=\n${name} `))).toEqual([]);
});

test("the lockfile names no host, so any mirror serves it", () => {
  expect(read(ROOT, "package-lock.json")).not.toContain('"resolved"');
});
