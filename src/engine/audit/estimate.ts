import { Z } from "../review/sample.ts";
import { AUDIT } from "./constants.ts";

/** With the limits of its 95% interval. */
export interface Interval {
  estimate: number;
  low: number;
  high: number;
}

/** The answers in one stratum. `wrong` are the false links, or the true pairs among non-links. */
export interface Tally {
  linked: boolean;
  size: number;
  answered: number;
  wrong: number;
  unsure: number;
}

/** A quantile of the gamma distribution with this mean and variance, `z` being the normal one (Wilson and Hilferty, 1931). */
function gammaQuantile(mean: number, variance: number, z: number): number {
  const ninth = variance / mean ** 2 / 9;
  return mean > 0 ? mean * Math.max(0, 1 - ninth + z * Math.sqrt(ninth)) ** 3 : 0;
}

/**
 * The wrong pairs in some strata: those found, and the same share of those not answered. The limits are Fay and Feuer's
 * (1997) for a weighted sum of counts, which hold where few errors or none are found. An unsure pair is half wrong in the
 * estimate, right in the lower limit and wrong in the upper.
 */
export function wrongPairs(tallies: readonly Tally[]): Interval {
  const total = (unsureShare: number): { found: number; mean: number; variance: number } => {
    let [found, mean, variance] = [0, 0, 0];
    for (const { size, answered, wrong, unsure } of tallies.filter((tally) => tally.answered > 0)) {
      const errors = wrong + unsureShare * unsure;
      const weight = (size - answered) / answered;
      found += errors;
      mean += weight * errors;
      variance += weight * (weight + 1) * errors * (1 - errors / (answered + 1));
    }
    return { found, mean, variance };
  };
  const [least, middle, most] = [0, 1 / 2, 1].map(total);
  const heaviest = Math.max(
    0,
    ...tallies.map(({ size, answered }) => (answered > 0 ? size / answered - 1 : 0)),
  );
  const unasked = tallies.reduce((sum, { size, answered }) => sum + (answered > 0 ? 0 : size), 0);
  const open = tallies.reduce((sum, { size, answered }) => sum + size - answered, 0);
  const above = gammaQuantile(most.mean + heaviest, most.variance + heaviest ** 2, Z);
  return {
    estimate: middle.found + middle.mean + unasked / 2,
    low: least.found + gammaQuantile(least.mean, least.variance, -Z),
    high: most.found + Math.min(open, above + unasked),
  };
}

/** How the audit's own answers have changed the result that it was drawn from. */
export interface Changes {
  links: number;
  removed: number;
  added: number;
  /** Those of the two that nobody answered: they followed as clusters split or joined, or as a rival took a record. */
  removedUnseen: number;
  addedUnseen: number;
}

interface AuditEstimates {
  precision: Interval;
  recall: Interval;
  truePairs: Interval;
}

/** An estimate that depends on independent parts, with each part's distance to its limit added in squares (Zou and Donner, 2008). */
export function combined(parts: readonly Interval[], of: (...values: number[]) => number): Interval {
  const middle = parts.map(({ estimate }) => estimate);
  const estimate = of(...middle);
  const moves = parts.map(({ low, high }, k) =>
    [low, high].map((limit) => of(...middle.with(k, limit)) - estimate),
  );
  const reach = (sign: number): number =>
    Math.hypot(...moves.map((both) => Math.max(0, ...both.map((move) => sign * move))));
  return { estimate, low: estimate - reach(-1), high: estimate + reach(1) };
}

const asShare = ({ estimate, low, high }: Interval): Interval => ({
  estimate,
  low: Math.max(0, low),
  high: Math.min(1, high),
});

/** The rates of the result as it now is. `outside` is the model's estimate of the true pairs outside the search space. */
export function auditEstimates(tallies: readonly Tally[], changes: Changes, outside: number): AuditEstimates {
  const { links, removed, added } = changes;
  const contrary = (count: number, sure = 0): Interval => ({
    estimate: sure + AUDIT.contrary.estimate * (count - sure),
    low: 0,
    high: sure + AUDIT.contrary.most * (count - sure),
  });
  const wrong = wrongPairs(tallies.filter(({ linked }) => linked));
  // A split may remove more links than were false, and the excess were true.
  const excess = Math.min(changes.removedUnseen, Math.max(0, removed - wrong.estimate));
  const missed = wrongPairs(tallies.filter(({ linked }) => !linked));
  const unseen =
    AUDIT.unseen.ofModel * outside + AUDIT.unseen.ofMissed * Math.max(0, missed.estimate - added);
  const parts = [
    wrong,
    missed,
    contrary(changes.removedUnseen, excess),
    contrary(changes.addedUnseen),
    { estimate: 0, low: 0, high: unseen },
  ];
  const trueLinks = (falseLinks: number, _: number, lost: number, wrongly: number): number =>
    links - Math.min(links, Math.max(0, falseLinks - removed + lost) + wrongly);
  const truePairs = (
    falseLinks: number,
    notLinked: number,
    lost: number,
    wrongly: number,
    beyond: number,
  ): number =>
    trueLinks(falseLinks, notLinked, lost, wrongly) +
    Math.max(0, notLinked - added + wrongly) +
    lost +
    beyond;
  const share = (part: number, whole: number): number => (whole > 0 ? part / whole : 1);
  // That some unasked pairs are contrary is an assumption and no chance error, so the upper limit of a rate does without it.
  const noneContrary = parts.with(2, contrary(0)).with(3, contrary(0));
  const rate = (of: (...values: number[]) => number): Interval =>
    asShare({ ...combined(parts, of), high: combined(noneContrary, of).high });
  return {
    precision: rate((f, m, lost, wrongly) => share(trueLinks(f, m, lost, wrongly), links)),
    recall: rate((f, m, lost, wrongly, beyond) =>
      share(trueLinks(f, m, lost, wrongly), truePairs(f, m, lost, wrongly, beyond)),
    ),
    truePairs: combined(parts, truePairs),
  };
}
