import { joinTask } from "../../engine/columns/prepare.ts";
import { compareTask } from "../../engine/compare/contingency.ts";
import { hashTask } from "../../engine/entities/identity.ts";
import { successionTask } from "../../engine/entities/succession.ts";
import { tryKeyTask } from "../../engine/graded/candidates/training-sample.ts";
import { featureTask } from "../../engine/graded/columns/choice.ts";
import { gradeTask } from "../../engine/graded/levels/grade-pairs.ts";
import { scaleTask } from "../../engine/graded/levels/rarity.ts";
import { scoreTask } from "../../engine/graded/scoring.ts";
import { fitTask } from "../../engine/model/fit.ts";
import { countPairsTask } from "../../engine/space/count.ts";
import { fingerprintTask } from "../../engine/space/fingerprint.ts";
import { freshPairsTask } from "../../engine/space/fresh-pairs.ts";
import { forestTask } from "../../engine/space/lsh-forest.ts";
import { partnersTask, placePairsTask } from "../../engine/space/merged-pairs.ts";
import { signTask } from "../../engine/space/min-hash.ts";
import { layPassTask } from "../../engine/space/multi-pass.ts";
import { neighboursTask } from "../../engine/space/neighbours.ts";
import { scanListTask } from "../../engine/space/simhash.ts";
import { concatenateTask } from "../../engine/space/simhash-texts.ts";
import type { Task } from "../../engine/worker-pool.ts";
import { writePieceTask } from "../../io/write/pieces.ts";
import { loadTableTask, saveTableTask } from "../../store/tables.ts";
import { readFileTask } from "./read-task.ts";

/** Every task that worker threads can be given. */
export const TASKS: readonly Task<never, unknown>[] = [
  compareTask,
  concatenateTask,
  countPairsTask,
  featureTask,
  fingerprintTask,
  fitTask,
  forestTask,
  freshPairsTask,
  gradeTask,
  hashTask,
  joinTask,
  layPassTask,
  loadTableTask,
  neighboursTask,
  partnersTask,
  placePairsTask,
  readFileTask,
  saveTableTask,
  scaleTask,
  scanListTask,
  scoreTask,
  signTask,
  successionTask,
  tryKeyTask,
  writePieceTask,
];
