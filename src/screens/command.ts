import { memo } from "../engine/memo.ts";
import type { Recipe } from "../workflow/project/recipe.ts";
import type { ProjectHost } from "../workflow/threads/project-host.ts";
import { styled } from "./frame/text.ts";
import type { Ui } from "./ui.ts";

/** The menus of guide section 4. */
export const MENUS = [
  "Project",
  "Dataset",
  "Preprocessing",
  "Data Profiling",
  "Search Space Creation",
  "Decision Model",
  "Linkage 1:1",
  "Linkage Result",
  "Save",
  "Utility",
] as const;

/** A menu item. The menus, the `:` palette and the reasons for what is disabled all come from these. */
export interface Command {
  menu: (typeof MENUS)[number];
  /** The submenu. Its commands stand together in the list. */
  group?: string;
  title: string;
  /** One line, shown while the cursor is on it. */
  about: string;
  /** The missing prerequisite, if any, worded to follow "needs": "a data set". */
  needs?(recipe: Recipe): string | undefined;
  /** True for the few that work without a project. */
  standalone?: boolean;
  /** True for commands that can be used while a step is running. */
  anytime?: boolean;
  /** Whether the menu shows the item with a tick, as done. */
  done?(recipe: Recipe, host: ProjectHost): boolean;
  run(ui: Ui): unknown;
}

export const placeOf = ({ menu, group }: Command): string => (group ? `${menu} › ${group}` : menu);

export function lackOf({ host }: Ui, command: Command): string | undefined {
  if (host) return command.needs?.(host.recipe);
  return command.standalone ? undefined : "a project";
}

/** The commands that have been opened since a project was, so that one that may be skipped is suggested only once. */
export const openedIn = memo<ProjectHost, Set<Command>>(() => new Set());

/** Runs a command, or says why not. */
export function runCommand(ui: Ui, command: Command): unknown {
  const lack = lackOf(ui, command);
  if (lack) return (ui.flash = styled("warning", `${command.title} needs ${lack}.`));
  if (ui.busy && !command.anytime)
    return (ui.flash = styled("warning", "A step is running: wait, or Ctrl+C."));
  if (!command.anytime) ui.earlierMessages = ui.messages.length;
  if (ui.host) openedIn(ui.host).add(command);
  return command.run(ui);
}
