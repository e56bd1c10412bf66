import type { ClusterPage } from "../workflow/entities/browse.ts";
import type { Overview } from "../workflow/overview/overview.ts";
import type { PairPage } from "../workflow/overview/pairs.ts";
import type { Preview } from "../workflow/overview/thresholds.ts";

/** What the page can ask, by name, and what it gets back. */
export interface Answers extends Overview {
  version: string;
  preview: Preview;
  pairs: PairPage | null;
  clusters: (ClusterPage & { page: number; pages: number }) | null;
}
