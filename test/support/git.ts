import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { scratch } from "./scratch.ts";

const IDENTITY = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
const env = { PATH: process.env.PATH, GIT_CONFIG_NOSYSTEM: "1" };

export const git = (cwd: string, ...args: string[]) =>
  execFileSync("git", [...IDENTITY, ...args], {
    cwd,
    env,
    encoding: "utf8",
    stdio: "pipe",
    maxBuffer: 2 ** 28,
  });

export function commit(folder: string) {
  git(folder, "init");
  git(folder, "add", "-A");
  git(folder, "commit", "-m", "Link");
}

export function cloneOf(folder: string, autocrlf = false) {
  const clone = join(scratch(), "somewhere else");
  git(folder, "clone", "-c", `core.autocrlf=${autocrlf}`, ".", clone);
  return clone;
}
