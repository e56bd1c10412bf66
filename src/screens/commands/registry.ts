import type { Command } from "../command.ts";
import { REVIEW_COMMANDS } from "../review/commands.ts";
import { tableDisplay } from "../table/commands.ts";
import { thresholdGraphic } from "../threshold/commands.ts";
import { ANALYSIS_COMMANDS, clusterBrowser } from "./analysis.ts";
import { updateCommand } from "./update.ts";
import { AUTOMATIC_COMMANDS } from "./automatic.ts";
import { BACKUP_COMMANDS } from "./backups.ts";
import { DATABASE_COMMANDS } from "./database.ts";
import { fromFiles } from "./dataset.ts";
import { evaluation } from "./evaluate.tsx";
import { MODEL_COMMANDS } from "./model.ts";
import { ONE_TO_ONE_COMMANDS } from "./one-to-one.ts";
import { parameterFile } from "./parameter-file.ts";
import { PREPROCESSING_COMMANDS } from "./preprocessing.ts";
import { PROFILING_COMMANDS } from "./profiling.ts";
import { PROJECT_COMMANDS, recordsInGit } from "./project.ts";
import { linkRateCommand, rulesCommand } from "./quality.ts";
import { CLUSTER_RESULTS, ONE_TO_ONE_RESULTS, typedThresholds } from "./result.ts";
import { outputOrder, SAVE_COMMANDS } from "./save.ts";
import { SPACE_COMMANDS } from "./space.ts";
import { exit, UTILITY_COMMANDS } from "./utility.ts";
import { VIEWER_COMMANDS } from "./viewer.ts";

/** Every menu item. Each menu shows its own in this order. */
export const COMMANDS: readonly Command[] = [
  ...PROJECT_COMMANDS,
  fromFiles,
  updateCommand,
  ...DATABASE_COMMANDS,
  ...PREPROCESSING_COMMANDS,
  ...PROFILING_COMMANDS,
  ...SPACE_COMMANDS,
  ...AUTOMATIC_COMMANDS,
  ...MODEL_COMMANDS,
  ...ONE_TO_ONE_COMMANDS,
  thresholdGraphic,
  typedThresholds,
  ...ONE_TO_ONE_RESULTS,
  ...CLUSTER_RESULTS,
  ...REVIEW_COMMANDS,
  clusterBrowser,
  rulesCommand,
  linkRateCommand,
  evaluation,
  ...SAVE_COMMANDS,
  ...ANALYSIS_COMMANDS,
  tableDisplay,
  ...BACKUP_COMMANDS,
  recordsInGit,
  outputOrder,
  parameterFile,
  ...VIEWER_COMMANDS,
  ...UTILITY_COMMANDS,
  exit,
];
