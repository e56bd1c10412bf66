import { beginsWith, type Chunks, gunzip, peek } from "./chunks.ts";
import { openDelimited } from "./delimited.ts";
import type { ReadOptions, Source } from "./table.ts";

/** Opens a file by what its first bytes say it is, whatever its name. */
export async function openSource(file: Chunks, options: ReadOptions, header: boolean): Promise<Source> {
  const [start, chunks] = await peek(file);
  if (!beginsWith(start, "\x1f\x8b")) return openDelimited(chunks, options, header);
  const source = await openDelimited(gunzip(chunks), options, header);
  return {
    ...source,
    detected() {
      const detected = source.detected();
      return { ...detected, description: `gzip-compressed ${detected.description}` };
    },
  };
}
