// The limits that Linux control groups set on this process, as containers and Slurm use them. They are read as the
// kernel's admin guide describes ("Control Group v2", and for v1 "Memory Resource Controller" and "CFS Bandwidth Control").
// `root` is where the file system begins.
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";

function linesOf(...path: string[]): string[] {
  try {
    return readFileSync(join(...path), "utf8")
      .trimEnd()
      .split("\n");
  } catch {
    return [];
  }
}

/** A mount table writes a space as \040. */
const unescaped = (path: string): string =>
  path.replace(/\\([0-7]{3})/g, (_, octal: string) => String.fromCharCode(parseInt(octal, 8)));

/** The folder of this process's group and those of the groups above it, whose limits hold for it too. "" is version 2. */
function groupsOf(controller: string, root: string): string[] {
  const own = linesOf(root, "proc/self/cgroup")
    .map((line) => /^\d+:([^:]*):(.*)$/.exec(line) ?? [])
    .find(([, controllers]) => controllers?.split(",").includes(controller))?.[2];
  if (own === undefined) return [];
  return linesOf(root, "proc/self/mountinfo").flatMap((line) => {
    const [mount, source = ""] = line.split(" - ");
    const [type, , options = ""] = source.split(" ");
    if (controller ? type !== "cgroup" || !options.split(",").includes(controller) : type !== "cgroup2")
      return [];
    // A container may be shown only a part of the tree, from `top` down.
    const [top, point] = mount.split(" ").slice(3, 5).map(unescaped);
    const below = posix.relative(top, own).split("/").filter(Boolean);
    if (below[0] === ".." || own.startsWith("/..")) return [];
    return [...below, ""].map((_, depth) => join(root, point, ...below.slice(0, depth)));
  });
}

/** No limit is written as "max", as -1, or by having no file. */
const limitIn = (text: string | undefined): number => (text && Number(text) >= 0 ? Number(text) : Infinity);

const MEMORY_FILES = [
  { controller: "", limit: "memory.max", used: "memory.current", cache: /^(in)?active_file / },
  {
    controller: "memory",
    limit: "memory.limit_in_bytes",
    used: "memory.usage_in_bytes",
    cache: /^total_(in)?active_file /,
  },
];

/**
 * The bytes left under the tightest hard limit. Soft limits (memory.high, memory.soft_limit_in_bytes) only slow a
 * process down. Cached files count as free, since the kernel drops them first.
 */
export function memoryLeft(root = "/"): number {
  const left = MEMORY_FILES.flatMap(({ controller, limit, used, cache }) =>
    groupsOf(controller, root).map((group) => {
      const stat = linesOf(group, "memory.stat").map((line) => ({ line, value: line.split(" ")[1] }));
      const cached = stat.reduce((sum, { line, value }) => sum + (cache.test(line) ? Number(value) : 0), 0);
      // Version 1 also tells of the limits of groups that lie above the mount.
      const inherited = stat.find(({ line }) => line.startsWith("hierarchical_memory_limit "))?.value;
      const most = Math.min(limitIn(linesOf(group, limit)[0]), limitIn(inherited));
      return most - Math.max(0, Number(linesOf(group, used)[0] ?? 0) - cached);
    }),
  );
  return Math.max(0, Math.min(...left));
}

/** The processors that the tightest quota pays for, rounded up. */
export function processorQuota(root = "/"): number {
  const quotas = [
    ...groupsOf("", root).map((group) => linesOf(group, "cpu.max")[0]?.split(" ") ?? []),
    ...groupsOf("cpu", root).map((group) =>
      ["quota", "period"].map((file) => linesOf(group, `cpu.cfs_${file}_us`)[0]),
    ),
  ];
  return Math.max(
    1,
    Math.ceil(Math.min(...quotas.map(([quota, period]) => limitIn(quota) / (Number(period) || 1)))),
  );
}
