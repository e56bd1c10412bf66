// Makes a fresh clone ready: installs the packages and builds, each only if it is out of date.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const changed = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const newest = (folder) =>
  Math.max(...readdirSync(folder, { recursive: true }).map((name) => changed(join(folder, name))));

function run(command, ...args) {
  const shell = process.platform === "win32" && command === "npm";
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], shell });
  if (status !== 0) process.exit(status ?? 1);
}

// With --package it is npm's `prepare`, which also runs inside `npm install`. That install must be left alone.
const packaging = process.argv.includes("--package");
const outOfDate = changed("node_modules/.package-lock.json") < changed("package-lock.json");
if (packaging ? !existsSync("node_modules/esbuild") : outOfDate) {
  // The flags of an outer `npm pack --dry-run` or `npm install --global` reach this one through the environment.
  run("npm", "ci", "--include=dev", "--ignore-scripts", "--no-dry-run", "--no-global", "--prefix", ".");
}
const sources = Math.max(newest("src"), newest("assembly"), newest("scripts"), changed("package-lock.json"));
if (packaging) run(process.execPath, "scripts/build.mjs", "--types");
else if (changed("dist/relais.js") < sources) run(process.execPath, "scripts/build.mjs");
