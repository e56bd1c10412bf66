import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../engine/errors.ts";
import { reportFile } from "../../store/folder.ts";
import type { Command } from "../command.ts";
import { paragraph, wrap } from "../frame/text.ts";
import { confirm } from "../widgets/confirm.tsx";
import { page } from "../widgets/pager.ts";
import { pick } from "../widgets/pick.tsx";

const summaries: Command = {
  menu: "Utility",
  title: "Process Summaries",
  about: "Every step so far, with its settings and its outcome",
  anytime: true,
  run: (ui) =>
    page(ui, "Process Summaries", (width) => {
      const steps = ui.recipe.summary();
      if (steps.length === 0) return ["No step has been done yet."];
      return steps.flatMap(({ title, lines }) => [
        ...paragraph(title, width, "bold"),
        ...lines.flatMap((line) => paragraph(`  ${line}`, width)),
      ]);
    }),
};

const reports: Command = {
  menu: "Utility",
  title: "Reports",
  about: "Read what the steps wrote in the project's reports/, such as FSFail.txt",
  needs: ({ data }) => (Object.keys(data.reports).length > 0 ? undefined : "a step that wrote one"),
  async run(ui) {
    const items = Object.keys(ui.recipe.data.reports).map((name) => ({ label: name, value: name }));
    const name = await pick(ui, { title: "Reports", items });
    const path = join(ui.project.path, reportFile(name));
    if (!existsSync(path))
      throw new InputError(`${name} is missing, as it is in a clone. Rebuild it with "relais run".`);
    const text = readFileSync(path, "utf8");
    await page(ui, name, (width) => wrap(text, width));
  },
};

const clear: Command = {
  menu: "Utility",
  title: "Screen Clear",
  about: "Empty the output pane",
  standalone: true,
  anytime: true,
  run: (ui) => ([ui.messages, ui.earlierMessages] = [[], 0]),
};

export const exit: Command = {
  menu: "Utility",
  title: "Exit",
  about: "Leave relais. Every step that has ended is saved already",
  standalone: true,
  anytime: true,
  async run(ui) {
    const lines = (): string[] => ["A step is still running, and would be lost."];
    if (ui.busy) await confirm(ui, { title: "Exit?", lines, yes: "cancel it and exit" });
    ui.exit();
  },
};

export const UTILITY_COMMANDS = [summaries, reports, clear];
