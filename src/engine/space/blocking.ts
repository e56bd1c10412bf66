import { blockSpace, passOf } from "./blocks.ts";
import { Joiner } from "./join.ts";
import type { SpaceMethod } from "./method.ts";

const method = (name: string, about: string, grouped: boolean): SpaceMethod<"blockKey"> => ({
  name,
  about,
  uses: ["blockKey"],
  lay: (linkage, { blockKey }) =>
    blockSpace(
      [
        passOf(
          new Joiner().join(
            blockKey.map((name) => linkage.variable(name)),
            linkage.deduplicate,
          ),
          linkage.deduplicate,
        ),
      ],
      linkage.deduplicate,
      grouped,
    ),
});

export const blocking = method("Blocking", "Pairs equal on a key, with a model for each block", true);
export const blockingUnion = method("Blocking Union", "Pairs equal on a key, under one model", false);
