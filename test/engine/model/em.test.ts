import { expect, test } from "vitest";
import { runEm } from "../../../src/engine/model/em.ts";
import { scorePattern } from "../../../src/engine/model/marginals.ts";

// The example of the RELAIS guide: the frequencies of the patterns 000 to 111 on SURNAME, NAME and LASTCODE.
const COUNTS = new Map([165810, 8133, 700, 52, 917, 146, 76, 174].entries());

test("EM gives the marginals that the guide prints", () => {
  const { m, u, p, converged } = runEm(COUNTS, 3);
  const printed = [
    ...[0.905794740558475, 0.627503684632873, 0.706100019220756],
    ...[0.00524390625544467, 0.00415906136161252, 0.046699081877964],
    0.002460696107,
  ];
  [...m, ...u, p].forEach((value, i) => expect(Math.abs(value - printed[i])).toBeLessThan(1e-6));
  expect(converged).toBe(true);
});

test("and from them its posteriors", () => {
  const marginals = runEm(COUNTS, 3);
  expect([...COUNTS.keys()].map((pattern) => scorePattern(marginals, pattern).p.toFixed(5))).toEqual([
    "0.00003",
    "0.00132",
    "0.01075",
    "0.34765",
    "0.04684",
    "0.70673",
    "0.95197",
    "0.99897",
  ]);
});
