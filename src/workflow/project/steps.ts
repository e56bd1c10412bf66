import { audit } from "../audit/audit.ts";
import { gradedModel } from "../automatic/graded-model.ts";
import { readDatabase } from "../data/read-database.ts";
import { readFiles } from "../data/read-files.ts";
import { mergeRule } from "../entities/merge-rule.ts";
import { contingency } from "../model/contingency.ts";
import { equalityMatch } from "../model/equality-match.ts";
import { estimate } from "../model/estimate.ts";
import { readMarginals } from "../model/read-marginals.ts";
import { ruleBased } from "../model/rule-based.ts";
import { readResidual } from "../passes/read-residual.ts";
import { savedResult } from "../passes/saved-result.ts";
import { alignFiles } from "../prepare/align-files.ts";
import { checkFormat } from "../prepare/check-format.ts";
import { mergeFields } from "../prepare/merge-fields.ts";
import { pairColumns } from "../prepare/pair-columns.ts";
import { parseField } from "../prepare/parse-field.ts";
import { addVariable, reconcileByName, removeVariable } from "../prepare/reconcile.ts";
import { repair } from "../prepare/repair.ts";
import { standardize } from "../prepare/standardize.ts";
import { accuracy, consistency, frequencies, profile } from "../profile/profiling.ts";
import { oneToOne } from "../result/one-to-one.ts";
import { result } from "../result/result.ts";
import { thresholds } from "../result/thresholds.ts";
import { exportTables } from "../save/export.ts";
import { searchSpace } from "../space/search-space.ts";
import { linkRules } from "../teach/rules.ts";
import { updateStep } from "../update/history.ts";
import type { Step } from "./project.ts";

export const STEPS: readonly Step[] = [
  readFiles,
  readDatabase,
  readResidual,
  updateStep,
  checkFormat,
  standardize,
  mergeFields,
  parseField,
  repair,
  pairColumns,
  alignFiles,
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
  linkRules,
  audit,
  result,
  savedResult,
  mergeRule,
  exportTables,
];
