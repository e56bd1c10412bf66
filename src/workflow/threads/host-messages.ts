import type { SentError } from "../../engine/errors.ts";
import type { ProjectData } from "../../store/format.ts";

// What passes between `ProjectHost` and the thread in which `serveProject` runs.

export type Request = { call: string; args: unknown[] } | { secret: string | undefined };

/** `data` comes with the end of a call that changed the project. */
export type Ending = ({ result: unknown } | { error: SentError }) & { data?: ProjectData };

export type Report = Ending | { progress: string } | { notice: string } | { prompt: string };
