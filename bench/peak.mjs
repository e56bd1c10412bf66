// Preloaded into a measured process, which then writes its peak memory in kilobytes to descriptor 3 as it ends.
import { existsSync, readFileSync, writeSync } from "node:fs";
import { isMainThread } from "node:worker_threads";

const STATUS = "/proc/self/status";

// On Linux, maxRSS starts from the size of the parent process, which may be the larger one.
const peak = () =>
  existsSync(STATUS)
    ? /^VmHWM:\s*(\d+)/m.exec(readFileSync(STATUS, "utf8"))[1]
    : String(process.resourceUsage().maxRSS);

if (isMainThread) process.on("exit", () => writeSync(3, peak()));
