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

if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
  run("npm", "ci", "--include=dev", "--ignore-scripts");
}
const sources = Math.max(newest("src"), newest("assembly"), newest("scripts"), changed("package-lock.json"));
if (changed("dist/relais.js") < sources) run(process.execPath, "scripts/build.mjs");
