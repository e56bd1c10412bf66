import type { Command } from "../command.ts";
import type { Ui } from "../ui.ts";
import { newProject } from "./project.ts";

/** The step that most users would take from here. */
export const nextCommand = ({ workspace }: Ui): Command | undefined => (workspace ? undefined : newProject);
