import { Dispatcher } from "./dispatcher.ts";
import { hostProject, offerRebuild } from "./projects.ts";
import type { Ui } from "./ui.ts";

/**
 * Starts the application, on a project if one is named. A project that cannot be opened is refused at once.
 */
export function begin(ui: Ui, project?: string): Dispatcher {
  if (project === undefined) {
    ui.say("Welcome. The menus go through a linkage from top to bottom.");
    ui.say("Press n for the next step at any time, or choose Start on the training data.");
  } else {
    hostProject(ui, project);
    ui.attempt(() => offerRebuild(ui));
  }
  return new Dispatcher(ui);
}
