import { once } from "node:events";
import { readdirSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { readFrom } from "../../io/read/census.ts";
import { RELAIS, succeed } from "../../support/cli.ts";
import { versioned } from "../../support/project.ts";
import { scratch } from "../../support/scratch.ts";
import { hasTmux, terminal } from "../../support/terminal.ts";
import { leftovers, linkedFolder, preloading, PROJECT, start } from "./support.ts";

const WHILE_SAVING = preloading("stall", { STALL_AT: "PossibleMatch.txt.partial" });

describe.skipIf(!hasTmux)("a command at a terminal", () => {
  test.each([
    ["Ctrl+C", 130],
    ["SIGHUP", 129],
    ["SIGTERM", 143],
  ])("%s stops a busy thread, and leaves nothing behind", async (way, status) => {
    const folder = linkedFolder();
    const out = join(folder, "out");
    const before = versioned(out);
    const { tmux, see, pid, expectRestored } = terminal(folder, WHILE_SAVING, "batch next.txt");
    await see("stalled");
    expect(leftovers(out)).toEqual(
      expect.arrayContaining(["Match.txt.partial", "project/.lock", "project/.staging"]),
    );
    if (way === "Ctrl+C") tmux("send-keys", "C-c");
    else process.kill(pid(), way);
    await expectRestored(status);
    await see(/^relais: Interrupted\. Earlier results are intact\.$/m);
    expect(leftovers(out)).toEqual([]);
    expect(versioned(out)).toEqual(before);
  });

  test("Ctrl+C removes the demo's temporary folder", async () => {
    const TMPDIR = scratch();
    const { tmux, see, expectRestored } = terminal(scratch(), { ...WHILE_SAVING, TMPDIR }, "demo");
    await see("stalled");
    expect(readdirSync(TMPDIR)).toHaveLength(1);
    tmux("send-keys", "C-c");
    await expectRestored(130);
    expect(readdirSync(TMPDIR)).toEqual([]);
  });

  test.each([
    ["Enter", 2, "Cannot connect"],
    ["C-c", 130, "Interrupted"],
  ])("a password is asked for unseen, and %s gives the terminal back", async (key, status, message) => {
    const server = createServer((socket) => socket.destroy()).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    const { port } = server.address() as AddressInfo;
    const folder = linkedFolder();
    const database = { system: "postgresql", host: "127.0.0.1", port, database: "d", user: "u" };
    readFrom(join(folder, PROJECT), { ...database, a: "a", b: "b" });
    const { tmux, see, screen, expectRestored } = terminal(folder, {}, `run ${PROJECT}`);
    await see("Password for u");
    tmux("send-keys", "sesame", key);
    await expectRestored(status);
    expect(screen()).toContain(message);
    expect(screen()).not.toContain("sesame");
    expect(leftovers(folder)).toEqual([]);
  });

  test("left alone, it gives the files and the exit status of a run in a pipe", async () => {
    const folder = linkedFolder();
    const out = join(folder, "out");
    const before = versioned(out);
    succeed(folder, "batch", "next.txt");
    const { see, expectRestored } = terminal(folder, {}, "job.txt");
    await expectRestored(0);
    await see("Match.txt (");
    expect(versioned(out)).toEqual(before);
    expect(leftovers(out)).toEqual([]);
    await terminal(scratch(), {}, "run nowhere").expectRestored(2);
  });
});

test("in a pipe a signal ends the command at once, and the next writer clears up", async () => {
  const folder = linkedFolder();
  const before = versioned(folder);
  const { child, output, ended } = start(folder, [RELAIS, "batch", "next.txt"], WHILE_SAVING);
  await vi.waitFor(() => expect(output.stderr).toContain("stalled"), { timeout: 60_000 });
  child.kill("SIGINT");
  expect((await ended).signal).toBe("SIGINT");
  succeed(folder, "run", PROJECT);
  expect(leftovers(folder)).toEqual([]);
  expect(versioned(folder)).toEqual(before);
});
