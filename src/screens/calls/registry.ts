import { writeReport } from "../../viewer/report.ts";
import type { Project } from "../../workflow/project/project.ts";
import { versionRecords } from "../../workflow/project/versioning.ts";
import { clusterCalls } from "../clusters/calls.ts";
import { pairingCalls } from "../pairing/calls.ts";
import { reviewCalls } from "../review/calls.ts";
import { tableCalls } from "../table/calls.ts";
import { thresholdCalls } from "../threshold/calls.ts";
import { automaticCalls } from "./automatic.ts";
import { dataCalls } from "./data.ts";
import { stepCalls } from "./step.ts";

/**
 * All that screens can ask of the open project, which lives in a thread of its own. Each is a function
 * `(project, ...args)` whose arguments and result are plain data. They run one at a time, in the order asked.
 */
export const CALLS = {
  ...stepCalls,
  ...reviewCalls,
  ...clusterCalls,
  ...tableCalls,
  ...thresholdCalls,
  writeReport,
  versionRecords,
  ...dataCalls,
  ...pairingCalls,
  ...automaticCalls,
};

/** The calls as a screen makes them: without the project, and always awaited. */
export type Remote = {
  [Name in keyof typeof CALLS]: (typeof CALLS)[Name] extends (
    project: Project,
    ...args: infer Args
  ) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};
