import { choose } from "../choose.ts";
import { blocking, blockingUnion } from "./blocking.ts";
import { crossProduct } from "./cross-product.ts";
import { external } from "./external.ts";
import { keysAndNeighbours } from "./keys-and-neighbours.ts";
import type { SpaceMethod, SpaceSettings } from "./method.ts";
import { multiPass } from "./multi-pass.ts";
import { blockedSimHash, simHash } from "./simhash.ts";
import { nestedBlocking, sortedNeighborhood } from "./sorted-neighborhood.ts";

/** A method that users can set up, in the menus or in a parameter file. */
export type OfferedMethod = SpaceMethod<Exclude<keyof SpaceSettings, "neighbours">>;

export const SPACE_METHODS: readonly OfferedMethod[] = [
  crossProduct,
  blocking,
  blockingUnion,
  sortedNeighborhood,
  nestedBlocking,
  simHash,
  blockedSimHash,
  multiPass,
  external,
];

export const findOfferedMethod = (name: string): OfferedMethod => choose("search space", name, SPACE_METHODS);

/** Also finds Keys and Neighbours, which only automatic linkage can set up. */
export const findSpaceMethod = (name: string): SpaceMethod =>
  name === keysAndNeighbours.name ? keysAndNeighbours : findOfferedMethod(name);
