import { describe, expect, test } from "vitest";
import { memoryLeft, processorQuota } from "../../../src/workflow/project/cgroups.ts";
import { scratch } from "../../support/scratch.ts";

const GB = 2 ** 30;
const lines = (...texts: (string | number)[]) => `${texts.join("\n")}\n`;
const mount = (top: string, point: string, type: string, options = "rw") =>
  `35 24 0:30 ${top} ${point} rw,nosuid shared:9 - ${type} cgroup ${options}`;

/** A file system in which `groups` gives the files of each folder under /sys/fs/cgroup. */
function tree(own: string[], mounts: string[], groups: Record<string, Record<string, string | number>>) {
  const files = Object.entries(groups).flatMap(([folder, own]) =>
    Object.entries(own).map(([name, text]) => [`sys/fs/cgroup/${folder}/${name}`, lines(text)]),
  );
  return scratch({
    "proc/self/cgroup": lines(...own),
    "proc/self/mountinfo": lines("22 1 8:1 / / rw - ext4 /dev/sda1 rw", ...mounts),
    ...Object.fromEntries(files),
  });
}

test("with no control groups there is no limit", () => {
  expect([memoryLeft(scratch()), processorQuota(scratch())]).toEqual([Infinity, Infinity]);
});

describe("version 2", () => {
  const JOB = "system.slice/slurmstepd.scope/job_7";
  const TASK = `${JOB}/step_batch/user/task_0`;
  const slurm = (groups: Parameters<typeof tree>[2]) =>
    tree([`0::/${TASK}`], [mount("/", "/sys/fs/cgroup", "cgroup2")], groups);

  test("a limit on a parent holds, less what all under it use apart from cached files", () => {
    const root = slurm({
      [JOB]: {
        "memory.max": 8 * GB,
        "memory.current": 6 * GB,
        "memory.stat": lines(
          `anon ${GB}`,
          `file ${5 * GB}`,
          `shmem ${GB}`,
          `inactive_file ${3 * GB}`,
          `active_file ${GB}`,
        ),
      },
      [TASK]: { "memory.max": "max", "memory.current": GB },
    });
    expect(memoryLeft(root)).toBe(6 * GB);
  });

  test("the tightest hard limit counts, and memory.high does not", () => {
    const root = slurm({
      [JOB]: { "memory.max": 8 * GB, "memory.high": GB },
      [TASK]: { "memory.max": 4 * GB },
    });
    expect(memoryLeft(root)).toBe(4 * GB);
  });

  test.each([
    ["max 100000", "max 100000", Infinity],
    ["250000 100000", "max 100000", 3],
    ["400000 100000", "100000 50000", 2],
    ["10000 100000", "max 100000", 1],
  ])("quotas of %s and %s give %d threads", (job, task, threads) => {
    expect(processorQuota(slurm({ [JOB]: { "cpu.max": job }, [TASK]: { "cpu.max": task } }))).toBe(threads);
  });

  test("a container sees its own group at the mount, whose path may hold a space", () => {
    const root = tree(["0::/"], [mount("/", "/sys/fs/cgroup/a\\040b", "cgroup2")], {
      "a b": { "memory.max": GB },
    });
    expect(memoryLeft(root)).toBe(GB);
  });
});

describe("version 1", () => {
  const NO_LIMIT = "9223372036854771712";
  const own = [
    "5:cpuset:/other",
    "4:cpu,cpuacct:/slurm/job_7/step_0",
    "3:memory:/slurm/job_7/step_0",
    "0::/",
  ];
  const mounts = (top: string) => [
    mount("/", "/sys/fs/cgroup/unified", "cgroup2"),
    mount(top, "/sys/fs/cgroup/memory", "cgroup", "rw,memory"),
    mount(top, "/sys/fs/cgroup/cpu,cpuacct", "cgroup", "rw,cpu,cpuacct"),
  ];

  test("a soft limit is no limit, and a parent's hard one is", () => {
    const root = tree(own, mounts("/"), {
      "memory/slurm/job_7": {
        "memory.limit_in_bytes": 8 * GB,
        "memory.usage_in_bytes": 3 * GB,
        "memory.stat": lines("inactive_file 0", `total_inactive_file ${2 * GB}`),
      },
      "memory/slurm/job_7/step_0": { "memory.limit_in_bytes": NO_LIMIT, "memory.soft_limit_in_bytes": GB },
      "cpu,cpuacct/slurm/job_7": { "cpu.cfs_quota_us": 200_000, "cpu.cfs_period_us": 100_000 },
      "cpu,cpuacct/slurm/job_7/step_0": { "cpu.cfs_quota_us": -1, "cpu.cfs_period_us": 100_000 },
    });
    expect([memoryLeft(root), processorQuota(root)]).toEqual([7 * GB, 2]);
  });

  test("where only its own group is mounted, the limit from above is in its statistics", () => {
    const root = tree(own, mounts("/slurm/job_7/step_0"), {
      memory: { "memory.limit_in_bytes": NO_LIMIT, "memory.stat": `hierarchical_memory_limit ${2 * GB}` },
      "cpu,cpuacct": { "cpu.cfs_quota_us": 150_000, "cpu.cfs_period_us": 100_000 },
    });
    expect([memoryLeft(root), processorQuota(root)]).toEqual([2 * GB, 2]);
  });
});
