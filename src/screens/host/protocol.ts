import type { SentError } from "../../engine/errors.ts";
import type { ProjectData } from "../../store/format.ts";
import type { Project } from "../../workflow/project.ts";
import type { CALLS } from "./calls.ts";

/** The calls as a screen makes them: without the project, and always awaited. */
export type Remote = {
  [Name in keyof typeof CALLS]: (typeof CALLS)[Name] extends (
    project: Project,
    ...args: infer Args
  ) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

export type Request = { call: keyof Remote; args: unknown[] } | { secret: string | undefined };

/** `data` comes with the end of a call that changed the project. */
export type Ending = ({ result: unknown } | { error: SentError }) & { data?: ProjectData };

export type Report = Ending | { progress: string } | { notice: string } | { prompt: string };
