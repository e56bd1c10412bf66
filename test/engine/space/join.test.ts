import fc from "fast-check";
import { expect, test } from "vitest";
import { Random } from "../../../src/engine/random.ts";
import { Joiner } from "../../../src/engine/space/join.ts";

test("the partitioned join equals a map of the keys", () => {
  const joiner = new Joiner();
  // Sizes that fit one half of the key, both halves, and neither.
  const sizes = fc.array(fc.constantFrom(3, 50, 70_000, 2 ** 30), { minLength: 2, maxLength: 4 });
  fc.assert(
    fc.property(
      sizes,
      fc.constantFrom(0, 1, 40, 20_000),
      fc.boolean(),
      fc.nat(),
      (given, count, deduplicate, seed) => {
        const random = new Random(seed);
        const parts = given.map((size) => {
          const column = () =>
            Int32Array.from({ length: count }, () =>
              random.chance(0.1) ? -1 : size - 1 - random.below(Math.min(size, 30)),
            );
          const a = column();
          return { a, b: deduplicate ? a : column(), size };
        });
        const firsts = new Map<string, number>();
        const codes = (side: "a" | "b") =>
          Int32Array.from({ length: count }, (_, row) => {
            const key = parts.map((part) => part[side][row]);
            if (key.includes(-1)) return -1;
            if (side === "a" && !firsts.has(key.join())) firsts.set(key.join(), row);
            return firsts.get(key.join()) ?? count;
          });
        const joined = joiner.join(parts, deduplicate);
        expect([joined.a.join(), joined.b.join()]).toEqual([codes("a").join(), codes("b").join()]);
      },
    ),
    { seed: 4, numRuns: 40 },
  );
});
