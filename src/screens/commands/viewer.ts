import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { tunnelOf, urlOf } from "../../viewer/address.ts";
import { needsData } from "../../workflow/project/needs.ts";
import { type Address, ViewerThread } from "../../workflow/threads/viewer-thread.ts";
import type { Command } from "../command.ts";
import { form } from "../form/form.ts";
import { shortPath } from "../form/paths.ts";
import { number, path } from "../form/text-fields.ts";
import { type Line, paragraph } from "../frame/text.ts";
import type { Ui } from "../ui.ts";
import { confirm } from "../widgets/confirm.tsx";
import { page } from "../widgets/pager.ts";

const directions =
  (address: Address) =>
  (width: number): Line[] => [
    ...paragraph("Over SSH, first run this on your own computer:", width),
    ...paragraph(`  ${tunnelOf(address)}`, width, "accent"),
    "",
    ...paragraph("Open this address in a browser:", width),
    ...paragraph(`  ${urlOf(address)}`, width, "accent"),
    "",
    ...paragraph(
      "Anyone on this machine who has the address can see the records. The viewer runs until you choose this item again or leave the project.",
      width,
    ),
  ];

async function start(ui: Ui, port: number): Promise<void> {
  const { project } = ui;
  const viewer = (project.viewer = new ViewerThread(project.path, { port }));
  void viewer.ended.then((fault) => {
    project.viewer = undefined;
    if (fault) ui.say(`The viewer failed: ${fault.message}`, "error");
  });
  const address = await viewer.address;
  ui.report("The viewer is running", [urlOf(address), tunnelOf(address)]);
  void viewer.ended.then(() => ui.say("The viewer has stopped."));
}

const viewer: Command = {
  menu: "Utility",
  title: "Web Viewer",
  about: "Start or stop a read-only page of charts and pairs, for your browser",
  anytime: true,
  done: (_, { viewer }) => viewer !== undefined,
  async run(ui) {
    const { project } = ui;
    if (project.viewer) {
      const lines = directions(await project.viewer.address);
      await confirm(ui, { title: "Stop the viewer?", lines, yes: "stop it" });
      return project.viewer?.stop();
    }
    const hint = "A fixed port lets you keep using the same SSH tunnel.";
    await form(ui, {
      title: "Web Viewer",
      fields: {
        port: number("Port", undefined, { most: 65535, whole: true, placeholder: "any free one", hint }),
      },
      verb: "start",
      submit: ({ port }) => start(ui, port || 0),
    });
    const address = await ui.project.viewer?.address;
    return address && page(ui, "The viewer is running", directions(address));
  },
};

const report: Command = {
  menu: "Save",
  title: "HTML Report",
  about: "The charts and the method in one offline file, with no record values",
  needs: needsData,
  async run(ui) {
    const { cwd } = ui.places;
    const usual = resolve(ui.project.path, ui.recipe.data.output.folder, "report.html");
    const { file } = await form(ui, {
      title: "HTML Report",
      intro: "The report names the files and columns, and holds no record values.",
      fields: { file: path("File", shortPath(cwd, usual)) },
      verb: "write",
      preview:
        ({ file }) =>
        () =>
          existsSync(file) ? ["This replaces the file of that name."] : [],
      submit: ({ file }) => ui.remote.writeReport(file),
    });
    ui.report("HTML Report", [`Wrote ${shortPath(cwd, file)}`]);
  },
};

export const VIEWER_COMMANDS = [viewer, report];
