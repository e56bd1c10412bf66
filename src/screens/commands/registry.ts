import type { Command } from "../command.ts";
import { PROJECT_COMMANDS } from "./project.ts";
import { exit, UTILITY_COMMANDS } from "./utility.ts";

/** Every menu item. Each menu shows its own in this order. */
export const COMMANDS: readonly Command[] = [...PROJECT_COMMANDS, ...UTILITY_COMMANDS, exit];
