import type { Linkage } from "../columns/linkage.ts";
import type { Form } from "../prepare/forms.ts";
import type { WorkerPool } from "../worker-pool.ts";
import type { Layout } from "./layout.ts";
import type { PairList } from "./pair-list.ts";

export interface SimHashSettings {
  gramSize: number;
  /** The most bits, of 128, in which two fingerprints may differ. */
  threshold: number;
  rotations: number;
  weights: "linear" | "tf-idf";
}

/**
 * A part of a pass's key: a variable's value, its first characters, its Soundex code or its rarest word,
 * perhaps in standard form.
 */
export interface KeyPart {
  variable: string;
  form?: Form;
  prefix?: number;
  soundex?: boolean;
  keyword?: boolean;
}

/** Neighbours are looked up in an inverted index of rare tokens, or in a forest of MinHash signatures. */
export const LOOKUPS = ["index", "forest"] as const;

/** Each record is paired with the `count` records most like it on these variables. */
export interface NeighbourSettings {
  variables: { variable: string; form: Form }[];
  count: number;
  /** Each of these gives `count`. By default the index alone does. */
  lookups?: (typeof LOOKUPS)[number][];
}

/** All that a method can ask of the user. */
export interface SpaceSettings {
  blockKey: string[];
  sortKey: string[];
  window: number;
  simHash: SimHashSettings;
  passes: KeyPart[][];
  neighbours: NeighbourSettings;
  pairs: PairList;
}

export interface Space {
  layout: Layout;
  /** Records that lack the key, and so form no pair. */
  keyless: { a: number; b: number };
}

export interface SpaceMethod<Uses extends keyof SpaceSettings = keyof SpaceSettings> {
  name: string;
  /** One line for a menu. */
  about: string;
  uses: readonly Uses[];
  lay(linkage: Linkage, settings: Pick<SpaceSettings, Uses>, pool: WorkerPool): Space | Promise<Space>;
}
