import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../engine/errors.ts";
import { isProject, ProjectFolder } from "../../store/folder.ts";
import { checkName } from "../../store/format.ts";
import { checkFolder } from "../../workflow/batch/job.ts";
import { readFiles } from "../../workflow/data/read-files.ts";
import { installed } from "../../workflow/project/installed.ts";
import { recipeOf } from "../../workflow/project/open.ts";
import type { Command } from "../command.ts";
import { form } from "../form/form.ts";
import { namesIn, resolvePath, shortPath } from "../form/paths.ts";
import { path, text } from "../form/text-fields.ts";
import { paragraph } from "../frame/text.ts";
import { enterProject, hostProject, lastProject, offerRebuild } from "../projects.ts";
import type { Ui } from "../ui.ts";
import { confirm } from "../widgets/confirm.tsx";
import { pick } from "../widgets/pick.tsx";

const projectsFolder = ({ places }: Ui): string => join(places.cwd, "projects");

function freeName(ui: Ui, stem: string): string {
  let name = stem;
  for (let n = 2; existsSync(join(projectsFolder(ui), name)); n++) name = `${stem}-${n}`;
  return name;
}

const folderFor = (ui: Ui, name: string): string =>
  /[\\/]/.test(name)
    ? resolvePath(ui.places.cwd, name)
    : join(projectsFolder(ui), checkName("project", name.trim()));

function create(ui: Ui, folder: string): void {
  const shown = shortPath(ui.places.cwd, folder);
  if (isProject(folder))
    throw new InputError(`${shown} is a project already. Open it, or choose another name.`);
  if (namesIn(checkFolder(folder)).length > 0)
    throw new InputError(`${shown} is not empty. Choose another name.`);
  ProjectFolder.create(folder);
  hostProject(ui, folder);
}

function lastStepOf(folder: string): string {
  try {
    const last = recipeOf(new ProjectFolder(folder).read()).done().at(-1);
    return last ? `last step: ${last.step.title}` : "empty";
  } catch {
    return "cannot be read";
  }
}

export const newProject: Command = {
  menu: "Project",
  title: "New Project",
  about: "Make a folder that keeps the data, every step and the results",
  standalone: true,
  run: (ui) =>
    form(ui, {
      title: "New Project",
      fields: {
        name: text("Name", freeName(ui, "linkage"), {
          hint: "A name under projects/, or a path with a / in it.",
        }),
      },
      verb: "create",
      preview({ name }) {
        const folder = name && folderFor(ui, name);
        return () => (folder ? [`The project will be kept in ${shortPath(ui.places.cwd, folder)}`] : []);
      },
      submit: ({ name }) => create(ui, folderFor(ui, name)),
    }),
};

const openProject: Command = {
  menu: "Project",
  title: "Open Project",
  about: "Go on with one of projects/, or with a project anywhere else",
  standalone: true,
  async run(ui) {
    const items = namesIn(projectsFolder(ui))
      .map((label) => ({ label, value: join(projectsFolder(ui), label) }))
      .filter(({ value }) => isProject(value))
      .map((item) => ({ ...item, note: lastStepOf(item.value) }));
    const elsewhere = { label: "Another folder…", value: "" };
    const chosen =
      items.length > 0 && (await pick(ui, { title: "Open Project", items: [...items, elsewhere] }));
    if (chosen) return enterProject(ui, chosen);
    await form(ui, {
      title: "Open Project",
      fields: { folder: path("Folder", "", { hint: "The folder that holds the project.json." }) },
      verb: "open",
      submit: ({ folder }) => hostProject(ui, folder),
    });
    return offerRebuild(ui);
  },
};

const openLast: Command = {
  menu: "Project",
  title: "Open last project",
  about: "Go on where you left off, and see its last step",
  standalone: true,
  run(ui) {
    const last = lastProject(ui);
    if (!last) throw new InputError("No project has been opened yet. Choose New Project.");
    return enterProject(ui, last);
  },
};

const training: Command = {
  menu: "Project",
  title: "Start on the training data",
  about: "A new project on two small census files that come with relais",
  standalone: true,
  async run(ui) {
    create(ui, folderFor(ui, freeName(ui, "training")));
    const [a, b] = ["census_a.txt", "census_b.txt"].map((name) => ({
      file: installed("training_data", name),
    }));
    await ui.apply(readFiles, { a, b });
    await ui.remote.setTruth("IDENTIFIER");
    ui.say("IDENTIFIER is the true identity. Evaluate against it, but never link on it.");
  },
};

export const recordsInGit: Command = {
  menu: "Project",
  title: "Records in git",
  about: "Choose whether git takes the records, or only the recipe, decisions and figures",
  async run(ui) {
    const { inGit } = ui.recipe.data;
    const now = (chosen: boolean): string => (chosen ? " (as now)" : "");
    const all = await pick(ui, {
      title: "Records in git",
      items: [
        {
          label: "No records",
          value: false,
          note: `recipe, decisions, ids and figures${now(inGit === "no records")}`,
        },
        {
          label: "Everything",
          value: true,
          note: `also the records and result files${now(inGit !== "no records")}`,
        },
      ],
    });
    const text =
      "The next git add will take every record. Once committed, they stay in the history of each clone.";
    if (all && inGit === "no records")
      await confirm(ui, {
        title: "Version the records?",
        lines: (width) => paragraph(text, width),
        yes: "version them",
      });
    await ui.remote.versionRecords(all);
    if (!all) ui.say("Records stay out of git.");
  },
};

export const PROJECT_COMMANDS = [newProject, openProject, openLast, training];
