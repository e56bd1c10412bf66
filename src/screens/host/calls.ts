import { writeReport } from "../../viewer/report.ts";
import { reviewCalls } from "../review/calls.ts";
import { tableCalls } from "../table/calls.ts";
import { thresholdCalls } from "../threshold/calls.ts";
import { automaticCalls } from "./automatic-calls.ts";
import { dataCalls } from "./data-calls.ts";
import { stepCalls } from "./step-calls.ts";

/**
 * All that screens can ask of the open project, which lives in a thread of its own. Each is a function
 * `(project, ...args)` whose arguments and result are plain data. They run one at a time, in the order asked.
 */
export const CALLS = {
  ...stepCalls,
  ...reviewCalls,
  ...tableCalls,
  ...thresholdCalls,
  writeReport,
  ...dataCalls,
  ...automaticCalls,
};
