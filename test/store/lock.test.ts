import { spawnSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { stateOf, thisProcess } from "../../src/store/holder.ts";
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
  const holder = { ...thisProcess(), user: "someone", since: "2020-01-01", birth: "0" };
  expect(runWith("").status).toBe(0);
  if (existsSync("/proc/self/stat")) expect(runWith(JSON.stringify(holder)).status).toBe(0);
  expect(runWith(JSON.stringify({ ...holder, host: "elsewhere" }))).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/on elsewhere.*if it has ended, delete .*\.lock/),
  });
});

const UNSHARE = ["--user", "--map-root-user", "--pid", "--fork", "--mount-proc"];

test.skipIf(spawnSync("unshare", [...UNSHARE, "true"]).status !== 0)(
  "a live lock holds against another PID namespace with the same host name",
  async () => {
    const folder = linkedFolder();
    const { output } = start(
      folder,
      [RELAIS, "batch", "next.txt"],
      preloading("stall", { STALL_AT: "Match.txt.partial" }),
    );
    await vi.waitFor(() => expect(output.stderr).toContain("stalled"), { timeout: 60_000 });
    const second = spawnSync("unshare", [...UNSHARE, process.execPath, RELAIS, "run", PROJECT], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(second).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/in use by.*another container.*delete/),
    });
    expect(existsSync(join(folder, "out", "Match.txt.partial"))).toBe(true);
  },
);

test("a holder is gone only if this process could see it, or its machine has started again", () => {
  const self = { ...thisProcess(), boot: "now", namespaces: "pid:[1]", machine: "one" };
  const ended = { ...self, pid: spawnSync("true").pid };
  expect(stateOf(self, self)).toBe("running");
  expect(stateOf(ended, self)).toBe("gone");
  expect(stateOf({ ...ended, namespaces: "pid:[2]" }, self)).toBe("unknown");
  expect(stateOf({ ...self, boot: "earlier" }, self)).toBe("gone");
  expect(stateOf({ ...ended, boot: "other", machine: "two" }, self)).toBe("unknown");
  expect(stateOf({ ...ended, boot: "other", machine: undefined }, { ...self, machine: undefined })).toBe(
    "unknown",
  );
  // As earlier versions wrote it.
  expect(stateOf({ pid: ended.pid, host: self.host, user: "someone", since: "2020-01-01" }, self)).toBe(
    "unknown",
  );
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
