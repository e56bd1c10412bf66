import { InputError } from "../../engine/errors.ts";
import { quoted } from "../../engine/words.ts";
import { type Backup, type BackupKind, backupNeeds } from "../../workflow/passes/backups.ts";
import { readResidual } from "../../workflow/passes/read-residual.ts";
import type { Command } from "../command.ts";
import { form } from "../form/form.ts";
import { text } from "../form/text-fields.ts";
import { paragraph } from "../frame/text.ts";
import type { Ui } from "../ui.ts";
import { confirm } from "../widgets/confirm.tsx";
import { pick } from "../widgets/pick.tsx";
import { confirmNewData } from "./dataset.ts";

async function pickBackup(
  ui: Ui,
  title: string,
  usable: (backup: Backup) => boolean = () => true,
): Promise<string> {
  const backups = await ui.remote.listBackups();
  if (backups.length === 0)
    throw new InputError("This project has no backup yet. Create one under Save › Internal backup.");
  const items = backups.map((backup) => ({
    label: backup.name,
    note: `${backup.kind}: ${backup.summary}`,
    disabled: !usable(backup),
    value: backup.name,
  }));
  return pick(ui, { title, items });
}

const sound = ({ kind }: Backup): boolean => kind !== "damaged";

function reportState(ui: Ui, title: string): void {
  const last = ui.recipe.summary().at(-1);
  ui.report(title, last ? [`Last step: ${last.title}`, ...last.lines] : []);
}

const openBackup: Command = {
  menu: "Project",
  title: "Open backup",
  about: "Put this project back as it was in one of its backups",
  async run(ui) {
    const name = await pickBackup(ui, "Open backup", sound);
    const text = `The backup ${quoted(name)} replaces the present data, steps and results of this project.`;
    await confirm(ui, {
      title: "Open the backup?",
      lines: (width) => paragraph(text, width),
      yes: "replace them",
    });
    await ui.remote.openBackup(name);
    reportState(ui, `Opened the backup ${name}`);
  },
};

const fromBackup: Command = {
  menu: "Dataset",
  title: "Read from backup",
  about: "Start again from the data sets of a backup, with their preprocessing",
  async run(ui) {
    const name = await pickBackup(ui, "Read from backup", sound);
    await confirmNewData(ui);
    await ui.remote.readFromBackup(name);
    reportState(ui, `Read the data of the backup ${name}`);
  },
};

const fromResidual: Command = {
  menu: "Dataset",
  title: "Read from residual",
  about: "A further pass on the records that a backup's result left unmatched",
  done: (recipe) => recipe.find(readResidual) !== undefined,
  async run(ui) {
    const name = await pickBackup(ui, "Read from residual", ({ hasResult }) => hasResult);
    const hint = `Match.txt will hold the matches of all passes, each with the name of its pass.`;
    await form(ui, {
      title: "Read from residual",
      fields: { pass: text("Name of the new pass", "", { placeholder: "by its number", hint }) },
      verb: "read",
      async submit({ pass }) {
        await confirmNewData(ui);
        await ui.remote.readFromResidual(name, pass);
      },
    });
    ui.report("Read from residual", ui.recipe.summary()[0].lines);
  },
};

const create = (kind: BackupKind, about: string): Command => ({
  menu: "Save",
  group: "Internal backup",
  title: `Create ${kind} backup`,
  about,
  needs: (recipe) => backupNeeds(recipe, kind),
  async run(ui) {
    const { name } = await form(ui, {
      title: `Create ${kind} backup`,
      fields: { name: text("Name") },
      verb: "create",
      submit: (values) => ui.remote.createBackup(values.name, kind),
    });
    ui.say(`Created the ${kind} backup ${name}.`);
    if (kind === "result")
      ui.say("It has no unmatchtable, which is made from the model. A full backup can give one.");
  },
});

const deleteBackup: Command = {
  menu: "Utility",
  title: "Delete Backup",
  about: "Remove one of this project's backups for good",
  async run(ui) {
    const name = await pickBackup(ui, "Delete Backup");
    await confirm(ui, {
      title: "Delete the backup?",
      lines: () => [`${quoted(name)} will be gone for good.`],
      yes: "delete it",
    });
    await ui.remote.deleteBackup(name);
    ui.say(`Deleted the backup ${name}.`);
  },
};

export const BACKUP_COMMANDS = [
  openBackup,
  fromBackup,
  fromResidual,
  create("result", "Keep the result tables, to consult or to start a further pass from"),
  create("full", "Keep every step and table, to come back to"),
  deleteBackup,
];
