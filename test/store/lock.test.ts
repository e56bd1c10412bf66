import { existsSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { copyOf, leftovers, linkedFolder, preloading, PROJECT, start } from "../product/faults/support.ts";
import { RELAIS, relais, succeed } from "../support/cli.ts";

test("a second writer is refused by name, readers go on, and the holder's death frees the project", async () => {
  const folder = linkedFolder();
  const matches = succeed(folder, "table", PROJECT, "matchtable");
  const env = preloading("stall", { STALL_AT: "Match.txt.partial", USER: "first-writer" });
  const { child, output, ended } = start(folder, [RELAIS, "batch", "next.txt"], env);
  await vi.waitFor(() => expect(output.stderr).toContain("stalled"), { timeout: 60_000 });
  const second = relais(folder, ["run", PROJECT]);
  expect(second.status).toBe(2);
  expect(second.stderr).toContain(`in use by first-writer (process ${child.pid} on ${hostname()}, since 2`);
  expect(succeed(folder, "table", PROJECT, "matchtable")).toBe(matches);
  succeed(folder, "report", PROJECT, "--out", "report.html");
  child.kill("SIGKILL");
  await ended;
  expect(existsSync(join(folder, PROJECT, ".lock"))).toBe(true);
  succeed(folder, "run", PROJECT);
  expect(leftovers(folder)).toEqual([]);
});

test("a lock is cleared if it is empty or its process number was used again, but not if it is another machine's", () => {
  const folder = linkedFolder();
  const runWith = (lock: string) => {
    writeFileSync(join(folder, PROJECT, ".lock"), lock);
    return relais(folder, ["run", PROJECT]);
  };
  const holder = { pid: process.pid, host: hostname(), user: "someone", since: "2020-01-01", birth: "0" };
  expect(runWith("").status).toBe(0);
  if (existsSync("/proc/self/stat")) expect(runWith(JSON.stringify(holder)).status).toBe(0);
  expect(runWith(JSON.stringify({ ...holder, host: "elsewhere" }))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/on elsewhere.*if it has ended, delete .*\.lock/),
  });
});

test("a reader that a writer overtakes gives the new table, and reports no damage", () => {
  const folder = linkedFolder();
  const other = copyOf(folder);
  succeed(other, "batch", "next.txt");
  const expected = succeed(other, "table", PROJECT, "matchtable");
  expect(succeed(folder, "table", PROJECT, "matchtable")).not.toBe(expected);
  const env = preloading("overtake", { WRITER: "batch next.txt" });
  expect(relais(folder, ["table", PROJECT, "matchtable"], env)).toEqual({
    status: 0,
    stdout: expected,
    stderr: "",
  });
});
