// The process that holds a lock, and whether it is known to have ended.
import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";

export interface Holder {
  pid: number;
  host: string;
  user: string;
  since: string;
  /** On Linux: its start time, which tells it from a later process with the same number. */
  birth?: string;
  /** On Linux: the running kernel, and the namespaces within which the number and the start time mean anything. */
  boot?: string;
  namespaces?: string;
  /** Outside a container, the machine's own id. Containers of one image share theirs. */
  machine?: string;
}

/** The kernel gives the first PID namespace this number. */
const OUTSIDE_CONTAINERS = "pid:[4026531836]";

function ifKnown(read: () => string): string | undefined {
  try {
    return read().trim() || undefined;
  } catch {
    return undefined;
  }
}

const textOf = (path: string): string | undefined => ifKnown(() => readFileSync(path, "utf8"));

function birthOf(pid: number | "self"): string | undefined {
  const fields = textOf(`/proc/${pid}/stat`)?.split(") ").at(-1)?.split(" ") ?? [];
  return fields[0] === "Z" ? "ended" : fields[19];
}

export function thisProcess(): Holder {
  const [pids, clock] = ["pid", "time"].map((kind) => ifKnown(() => readlinkSync(`/proc/self/ns/${kind}`)));
  return {
    pid: process.pid,
    host: hostname(),
    user: process.env.USER ?? process.env.USERNAME ?? `uid ${process.getuid?.()}`,
    since: new Date().toISOString(),
    birth: birthOf("self"),
    boot: textOf("/proc/sys/kernel/random/boot_id"),
    namespaces: pids && [pids, clock].join(),
    machine: pids === OUTSIDE_CONTAINERS ? textOf("/etc/machine-id") : undefined,
  };
}

/** Whether a process number means the same to both. */
export const numberAlike = (one: Holder, other: Holder): boolean =>
  one.host === other.host && one.boot === other.boot && one.namespaces === other.namespaces;

/** "unknown" where this process cannot see the holder, as on another machine or in another container. */
export function stateOf(holder: Holder, self: Holder): "running" | "gone" | "unknown" {
  const sameMachine =
    holder.host === self.host && self.machine !== undefined && holder.machine === self.machine;
  if (sameMachine && holder.boot && self.boot && holder.boot !== self.boot) return "gone";
  if (!numberAlike(holder, self) || (process.platform === "linux" && !self.namespaces)) return "unknown";
  try {
    process.kill(holder.pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ESRCH") return "gone";
  }
  // A /proc that was mounted for another namespace shows other processes under these numbers.
  const now =
    ifKnown(() => readlinkSync("/proc/self")) === String(self.pid) ? birthOf(holder.pid) : undefined;
  return now === undefined || holder.birth === undefined || now === holder.birth ? "running" : "gone";
}
