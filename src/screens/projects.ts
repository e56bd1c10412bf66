import { existsSync, mkdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { isProject, ProjectFolder, tableFile } from "../store/folder.ts";
import { wasEdited } from "../store/format.ts";
import { keepsRecordsOut } from "../store/git.ts";
import { ProjectHost } from "../workflow/threads/project-host.ts";
import { form } from "./form/form.ts";
import { shortPath } from "./form/paths.ts";
import { secret } from "./form/text-fields.ts";
import { type Line, paragraph } from "./frame/text.ts";
import type { Ui } from "./ui.ts";
import { confirm } from "./widgets/confirm.tsx";

const LAST = "last-project";

export function lastProject({ places }: Ui): string | undefined {
  try {
    return readFileSync(join(places.state, LAST), "utf8");
  } catch {
    return undefined;
  }
}

function rememberProject({ places }: Ui, path: string): void {
  try {
    mkdirSync(places.state, { recursive: true });
    writeFileSync(join(places.state, LAST), path);
  } catch {
    // If the state folder cannot be written, only the menu item "Open last project" is affected.
  }
}

async function askPassword(ui: Ui, intro: string, withdrawn: AbortSignal): Promise<string | undefined> {
  const password = secret("Password", { placeholder: "" });
  const asking = form(ui, { title: "Password", intro, fields: { password }, verb: "go on" });
  const shown = ui.stack.at(-1);
  withdrawn.addEventListener("abort", () => shown?.close());
  return (await asking.catch(() => undefined))?.password;
}

/** Makes a project the open one. If it is refused, the earlier one stays open. */
export function hostProject(ui: Ui, path: string): void {
  const earlier = ui.host;
  if (!isProject(path) || realpathSync(path) !== earlier?.path) {
    ui.host = new ProjectHost(path, {
      progress(text) {
        ui.activity = text;
        ui.redraw();
      },
      notice: (text) => ui.say(text, text.startsWith("WARNING") ? "warning" : undefined),
      secret: (prompt, withdrawn) => askPassword(ui, prompt, withdrawn),
    });
    ui.attempt(() => earlier?.close());
  }
  rememberProject(ui, ui.project.path);
  ui.say(`Project ${shortPath(ui.places.cwd, ui.project.path)} is open.`);
  const last = wasEdited(ui.recipe.data) ? undefined : ui.recipe.summary().at(-1);
  if (last) ui.report(`Last step: ${last.title}`, last.lines);
}

async function rebuild(ui: Ui, text: string, harmless = false): Promise<void> {
  const lines = (width: number): Line[] => paragraph(text, width);
  await confirm(ui, { title: "Rebuild the project?", lines, yes: "rebuild it", harmless });
  await ui.remote.replay(false);
  for (const { title, lines } of ui.recipe.summary()) ui.report(title, lines);
}

const CLONED =
  "This project is without its records, as it is after a git clone. Rebuilding reads the source files again, and does all " +
  "its steps. Until then it shows only its summaries and its tables of figures.";
const EDITED =
  "The project.json of this project was edited after its tables were built. " +
  "Rebuilding does all its steps again, and replaces the tables.";

/** A clone may stay as it is. The tables of a project.json that was edited by hand are out of date, so it is rebuilt or else closed. */
export async function offerRebuild(ui: Ui): Promise<void> {
  const { project } = ui;
  const { data } = project.recipe;
  if (!wasEdited(data)) {
    const lacksRecords =
      keepsRecordsOut(data) &&
      data.tables.dsa &&
      !existsSync(new ProjectFolder(project.path).locate(tableFile("dsa")));
    return lacksRecords ? rebuild(ui, CLONED, true) : undefined;
  }
  try {
    await rebuild(ui, EDITED);
  } catch (error) {
    ui.host = undefined;
    ui.say("The project was closed without being rebuilt.", "warning");
    await project.close();
    throw error;
  }
}

export async function enterProject(ui: Ui, path: string): Promise<void> {
  hostProject(ui, path);
  await offerRebuild(ui);
}
