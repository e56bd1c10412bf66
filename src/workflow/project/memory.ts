import { freemem } from "node:os";
import type { Linkage } from "../../engine/columns/linkage.ts";
import { InputError } from "../../engine/errors.ts";
import type { NeighbourSettings } from "../../engine/space/method.ts";
import { memoryLeft } from "./cgroups.ts";

const gigabytes = (bytes: number): string => `${(bytes / 2 ** 30).toFixed(2)} GB`;

/** What the system, or the control group, has left for this process. RELAIS_MEMORY_GB sets the whole allowance instead. */
function availableMemory(): number {
  const allowance = Number(process.env.RELAIS_MEMORY_GB) * 2 ** 30;
  if (allowance > 0) return Math.max(0, allowance - process.memoryUsage.rss());
  return Math.min(freemem(), memoryLeft());
}

export const recordCount = ({ a, b, deduplicate }: Linkage): number =>
  a.keys.length + (deduplicate ? 0 : b.keys.length);

/**
 * Refuses work that cannot fit, before it starts. Under 16 MB nothing is checked, as free memory is reported
 * only roughly.
 */
export function requireMemory(bytes: number, work: string, remedy: string): void {
  if (bytes < 2 ** 24) return;
  const available = availableMemory();
  if (bytes <= available) return;
  throw new InputError(
    `${work} needs about ${gigabytes(bytes)} of memory, and ${gigabytes(available)} is free. ${remedy}, ` +
      "or use a larger machine. To set the allowance yourself, set RELAIS_MEMORY_GB.",
  );
}

/** The memory for a record's vector with its entries in the index, for its part of the forest, and for each neighbour. */
const BYTES_INDEXED = 1500;
const BYTES_IN_FOREST = 400;
const BYTES_PER_NEIGHBOUR = 50;

export function requireNeighbourMemory(
  linkage: Linkage,
  { count, lookups = ["index"] }: Pick<NeighbourSettings, "count" | "lookups">,
): void {
  const searching = lookups.includes("index") ? BYTES_INDEXED : BYTES_IN_FOREST;
  const needed = recordCount(linkage) * (searching + lookups.length * count * BYTES_PER_NEIGHBOUR);
  requireMemory(needed, "Finding each record's neighbours", "Split the files by a variable such as region");
}

/** The memory for a pair that the model is fitted on, and for each of its variables. */
const BYTES_SAMPLED = 130;
const BYTES_GRADED = 13;

export function requireSampleMemory(pairs: number, variables: number): void {
  const work = "Fitting the model on a larger sample, as few records have a match,";
  requireMemory(
    pairs * (BYTES_SAMPLED + variables * BYTES_GRADED),
    work,
    "Split the files by a variable such as region",
  );
}
