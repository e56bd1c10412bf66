import type { Command } from "../command.ts";
import { REVIEW_COMMANDS } from "../review/commands.ts";
import { tableDisplay } from "../table/commands.ts";
import { thresholdGraphic } from "../threshold/commands.ts";
import { PROJECT_COMMANDS } from "./project.ts";
import { exit, UTILITY_COMMANDS } from "./utility.ts";
import { VIEWER_COMMANDS } from "./viewer.ts";

/** Every menu item. Each menu shows its own in this order. */
export const COMMANDS: readonly Command[] = [
  ...PROJECT_COMMANDS,
  thresholdGraphic,
  ...REVIEW_COMMANDS,
  tableDisplay,
  ...VIEWER_COMMANDS,
  ...UTILITY_COMMANDS,
  exit,
];
