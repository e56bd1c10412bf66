import type { Step } from "../step.ts";
import { contingency } from "./contingency.ts";
import { equalityMatch } from "./equality-match.ts";
import { estimate } from "./estimate.ts";
import { exportTables } from "./export.ts";
import { oneToOne } from "./one-to-one.ts";
import { readFiles } from "./read-files.ts";
import { readMarginals } from "./read-marginals.ts";
import { result } from "./result.ts";
import { ruleBased } from "./rule-based.ts";
import { searchSpace } from "./search-space.ts";
import { thresholds } from "./thresholds.ts";

export const STEPS: readonly Step[] = [
  readFiles,
  searchSpace,
  contingency,
  estimate,
  readMarginals,
  ruleBased,
  equalityMatch,
  oneToOne,
  thresholds,
  result,
  exportTables,
];
