// The step that reads a project's data, pointed at new versions of its files.

import { InputError } from "../../engine/errors.ts";
import { audit } from "../audit/audit.ts";
import { gradedModel } from "../automatic/graded-model.ts";
import type { GradedParams } from "../automatic/params.ts";
import { type FileSource, readFiles, readParamsOf, sourcesOf } from "../data/read-files.ts";
import { decisionsIn, readResidual } from "../passes/read-residual.ts";
import type { RecordedSteps } from "../passes/recorded.ts";
import { savedResult } from "../passes/saved-result.ts";
import { Project } from "../project/project.ts";
import { decisionLine, type PairDecision } from "../review/decisions.ts";
import { withIdsRestored } from "../review/id-marks.ts";
import type { SpaceParams } from "../space/params.ts";
import { searchSpace } from "../space/search-space.ts";

export interface NewSources {
  /** In the order of the project's files. With none, the same files or database tables are read again. */
  files?: readonly string[];
  /** The id column, or those of the files with = between, where that is to change; null for none. */
  id?: string | null;
}

/** The files that a project has read, through any earlier passes; none if it has read a database. */
export function filesRead(steps: RecordedSteps): FileSource[] {
  const files = steps.find(({ step }) => step === readFiles.name);
  const residual = steps.find(({ step }) => step === readResidual.name);
  if (files) return sourcesOf(readFiles.schema.parse(files.params));
  return residual ? filesRead(readResidual.schema.parse(residual.params).steps) : [];
}

/** `mark` prepares a decision of an earlier pass to follow its records. */
export function withNewSources(
  project: Project,
  recorded: RecordedSteps[number],
  sources: NewSources,
  mark: (decision: PairDecision) => PairDecision,
): RecordedSteps[number] {
  const { step, params } = recorded;
  const renewed = (steps: RecordedSteps): RecordedSteps =>
    steps
      .filter((inner) => inner.step !== audit.name)
      .map((inner) => withNewSources(project, inner, sources, mark));
  if (step === savedResult.name)
    return { step, params: { steps: renewed(savedResult.schema.parse(params).steps) } };
  if (step === readResidual.name) {
    const pass = readResidual.schema.parse(params);
    const decisions = pass.decisions && withIdsRestored(project, decisionsIn(pass)).map(mark);
    const steps = renewed(pass.steps);
    return { step, params: { ...pass, steps, decisions: decisions?.map(decisionLine) } };
  }
  if (step === searchSpace.name && (params as SpaceParams).pairs)
    throw new InputError(
      "The search space is a file of pairs, which names records by their places in the old files. Choose another search space first.",
    );
  if (step === searchSpace.name) return { step, params: { ...(params as SpaceParams), fresh: undefined } };
  if (step === gradedModel.name) return { step, params: { ...(params as GradedParams), kept: undefined } };
  if (step !== readFiles.name) return recorded;
  const read = readFiles.schema.parse(params);
  const ids = sources.id?.split("=").map((name) => name.trim());
  const files = sourcesOf(read).map((source, i) => ({
    ...source,
    file: project.relative(sources.files?.[i] ?? source.file),
    id: sources.id === null ? undefined : (ids?.[i] ?? ids?.[0] ?? source.id),
  }));
  return { step, params: readParamsOf(files, read.missing) };
}
