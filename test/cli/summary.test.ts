import { expect, test } from "vitest";
import { generated } from "../product/automatic/support.ts";
import { relais, succeed } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { hasTmux, terminal } from "../support/terminal.ts";

const wordsOf = (text: string) => text.trim().split(/\s+/);

test.skipIf(!hasTmux)(
  "a summary keeps its lines whole in a pipe, and its words whole on a terminal",
  async () => {
    const folder = scratch(generated("households", 300));
    succeed(folder, "link", "a.csv", "b.csv", "--project", "p", "--ignore", "entity");
    const piped = succeed(folder, "summary", "p");
    expect(piped).toMatch(/^.{81,}$/m);
    const { tmux, see } = terminal(folder, {}, "summary p");
    await see("ended 0");
    expect(wordsOf(tmux("capture-pane", "-p", "-S", "-"))).toEqual(wordsOf(`${piped} ended 0`));
  },
);

test.skipIf(!hasTmux)("a notice keeps its words whole on a terminal", async () => {
  const folder = scratch(generated("households", 300));
  const { stderr } = relais(folder, ["link", "a.csv", "b.csv", "--project", "p", "--ignore", "entity"]);
  const notice = stderr.split("\n").find((line) => line.startsWith("birth_date has dates as")) ?? "";
  expect(notice.length).toBeGreaterThan(160);
  const { tmux, see } = terminal(folder, {}, "link a.csv b.csv --project q --ignore entity");
  await see("ended 0");
  expect(wordsOf(tmux("capture-pane", "-p", "-S", "-")).join(" ")).toContain(notice);
});
