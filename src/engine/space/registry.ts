import { choose } from "../choose.ts";
import { blocking, blockingUnion } from "./blocking.ts";
import { crossProduct } from "./cross-product.ts";
import { external } from "./external.ts";
import type { SpaceMethod } from "./method.ts";
import { multiPass } from "./multi-pass.ts";
import { blockedSimHash, simHash } from "./simhash.ts";
import { nestedBlocking, sortedNeighborhood } from "./sorted-neighborhood.ts";

export const SPACE_METHODS: readonly SpaceMethod[] = [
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

export const findSpaceMethod = (name: string): SpaceMethod => choose("search space", name, SPACE_METHODS);
