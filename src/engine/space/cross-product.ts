import { blockSpace, keyOf, passOf } from "./blocks.ts";
import type { SpaceMethod } from "./method.ts";

export const crossProduct: SpaceMethod<never> = {
  name: "Cross Product",
  about: "Every record with every record",
  uses: [],
  lay: (linkage) => blockSpace([passOf(keyOf(linkage, []), linkage.deduplicate)], linkage.deduplicate),
};
