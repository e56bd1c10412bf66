import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { relais, succeed } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";
import { hasTmux, terminal } from "../support/terminal.ts";

const contents = (folder: string) =>
  Object.fromEntries(
    readdirSync(folder)
      .filter((name) => name.includes("."))
      .map((name) => [name, readFileSync(join(folder, name), "utf8")]),
  );

test("without a terminal, the menus point to relais batch", () => {
  const { status, stderr } = relais(scratch(), []);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/need a terminal.*relais batch/)]);
});

describe.skipIf(!hasTmux)("in a real terminal", () => {
  test("keys alone lead from a new project to the tables and files of the batch run", async () => {
    const cwd = scratch(contents(join(ROOT, "training_data")));
    const { see, type, expectRestored } = terminal(cwd, { CI: "true" });
    await see("New Project");
    await type("ncensus\r", "no data yet");
    await type("ncensus_a\t\rcensus_b\t", "In common: DS, IDENTIFIER");
    await type("\r", "A 449 × B 392 records");
    await type("5\r", "Create this search space?");
    await type("\r", "Probabilistic › Matching Variables");
    await type("n\t\tj\t\tj\t\te\te\tj\r", "Probabilistic › EM Estimation");
    await type("n", "Linkage 1:1 › Optimized Solution");
    await type("n", "Choose Threshold › Choose by a Graphic");
    await type("n", "Unmatch TU");
    await type("\r", /\d+ matches, \d+ possible/);
    await type("n", "Row 1 of");
    await type("9", "next (n)");
    await type(":all result files\r", "Match.txt (");
    await type("q", "ended");
    await expectRestored(0);

    succeed(cwd, "batch", "batchparam.txt");
    const project = join(cwd, "projects/census");
    expect(Object.keys(contents(join(project, "output")))).toContain("Match.txt");
    expect(contents(join(project, "output"))).toEqual({
      ...contents(join(cwd, "output")),
      "linked.csv": succeed(cwd, "table", "output/project", "linked"),
    });
    expect(contents(join(project, "tables"))).toEqual(contents(join(cwd, "output/project/tables")));
  });

  test.each([
    ["SIGHUP", 129],
    ["SIGTERM", 143],
    ["Ctrl+C", 0],
  ])("%s restores the terminal and frees the project", async (way, status) => {
    const cwd = scratch();
    const { tmux, see, type, pid, expectRestored } = terminal(cwd);
    await see("New Project");
    await type("jjj\r", "A 449 × B 392");
    // Until the command has ended, Ctrl+C cancels it instead of leaving.
    await see("IDENTIFIER is the true identity");
    expect(existsSync(join(cwd, "projects/training/.lock"))).toBe(true);
    expect(tmux("display", "-p", "#{alternate_on} #{cursor_flag}")).toBe("1 0\n");
    if (way === "Ctrl+C") tmux("send-keys", "C-c");
    else process.kill(pid(), way);
    await expectRestored(status);
    expect(existsSync(join(cwd, "projects/training/.lock"))).toBe(false);
    expect(succeed(cwd, "table", "projects/training")).toContain("449 rows");
  });

  test("a crash restores the terminal before it is reported", async () => {
    const cwd = scratch({
      "crash.cjs": 'process.on("SIGUSR2", () => { throw new Error("planted fault"); });',
    });
    const { see, pid, expectRestored } = terminal(cwd, { NODE_OPTIONS: "--require ./crash.cjs" });
    await see("New Project");
    process.kill(pid(), "SIGUSR2");
    await expectRestored(1);
    await see("planted fault");
  });

  test("the frame follows a resize, in plain ASCII under LANG=C", async () => {
    const { tmux, see, screen } = terminal(scratch(), { LC_ALL: "C", NO_COLOR: "1" });
    await see("New Project");
    tmux("resize-window", "-x", "160", "-y", "50");
    await see(/^- Project -{150}\n(.*\n){47}.*\? keys\n$/m);
    expect(screen()).toMatch(/^[\n -~]*$/);
    tmux("resize-window", "-x", "40", "-y", "10");
    await see(/^Enlarge the window to 60x20\.\n+$/);
  });
});
