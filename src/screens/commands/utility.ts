import type { Command } from "../command.ts";
import { paragraph } from "../frame/text.ts";
import { confirm } from "../widgets/confirm.tsx";
import { page } from "../widgets/pager.ts";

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

const clear: Command = {
  menu: "Utility",
  title: "Screen Clear",
  about: "Empty the output pane",
  standalone: true,
  anytime: true,
  run: (ui) => (ui.messages = []),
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

export const UTILITY_COMMANDS = [summaries, clear];
