import type { Step } from "../step.ts";
import { checkFormat } from "./check-format.ts";
import { contingency } from "./contingency.ts";
import { equalityMatch } from "./equality-match.ts";
import { estimate } from "./estimate.ts";
import { exportTables } from "./export.ts";
import { gradedModel } from "./graded-model.ts";
import { mergeFields } from "./merge-fields.ts";
import { oneToOne } from "./one-to-one.ts";
import { parseField } from "./parse-field.ts";
import { accuracy, consistency, frequencies, profile } from "./profiling.ts";
import { readDatabase } from "./read-database.ts";
import { readFiles } from "./read-files.ts";
import { readMarginals } from "./read-marginals.ts";
import { readResidual } from "./read-residual.ts";
import { addVariable, reconcileByName, removeVariable } from "./reconcile.ts";
import { repair } from "./repair.ts";
import { result } from "./result.ts";
import { ruleBased } from "./rule-based.ts";
import { savedResult } from "./saved-result.ts";
import { searchSpace } from "./search-space.ts";
import { standardize } from "./standardize.ts";
import { thresholds } from "./thresholds.ts";

export const STEPS: readonly Step[] = [
  readFiles,
  readDatabase,
  readResidual,
  checkFormat,
  standardize,
  mergeFields,
  parseField,
  repair,
  reconcileByName,
  addVariable,
  removeVariable,
  profile,
  frequencies,
  accuracy,
  consistency,
  searchSpace,
  contingency,
  estimate,
  readMarginals,
  ruleBased,
  equalityMatch,
  gradedModel,
  oneToOne,
  thresholds,
  result,
  savedResult,
  exportTables,
];
