import { joinTask } from "../../engine/columns/prepare.ts";
import { compareTask } from "../../engine/compare/contingency.ts";
import { featureTask } from "../../engine/graded/plan/columns.ts";
import { probeTask } from "../../engine/graded/plan/probe.ts";
import { scoreTask } from "../../engine/graded/scoring.ts";
import { fitTask } from "../../engine/model/fit.ts";
import { countPairsTask } from "../../engine/space/count.ts";
import { layPassTask } from "../../engine/space/multi-pass.ts";
import { scanListTask } from "../../engine/space/simhash.ts";
import type { Task } from "../../engine/team.ts";
import { writeTableTask } from "../../io/write/files.ts";
import { loadTableTask } from "../../store/tables.ts";
import { readFileTask } from "./read-task.ts";

/** Every task that worker threads can be given. */
export const TASKS: readonly Task<never, unknown>[] = [
  compareTask,
  countPairsTask,
  featureTask,
  fitTask,
  joinTask,
  layPassTask,
  loadTableTask,
  probeTask,
  readFileTask,
  scanListTask,
  scoreTask,
  writeTableTask,
];
