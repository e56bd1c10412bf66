import type { SpaceMethod } from "./method.ts";
import { distinctPairs } from "./pair-list.ts";

export const external: SpaceMethod<"pairs"> = {
  name: "External",
  about: "Pairs of record numbers from a file",
  uses: ["pairs"],
  lay: ({ deduplicate }, { pairs }) => ({
    layout: { kind: "list", deduplicate, ...distinctPairs(pairs) },
    keyless: { a: 0, b: 0 },
  }),
};
