import { counted, formatCount } from "../words.ts";
import { type Correlation, reversed, type VariableProfile } from "./profile.ts";

const RATINGS = ["good", "fair", "poor"] as const;

export interface Suggestion {
  variable: string;
  verdict: (typeof RATINGS)[number];
  /** Orders the variables that have the same rating (good, fair or poor): a higher score comes first. */
  score: number;
  reason: string;
}

const percent = (share: number): string =>
  share > 0 && share < 0.005 ? "under 1%" : `${Math.round(100 * share)}%`;

/** The share of all pairs in which both records have a value. */
const coverage = ({ a, b }: VariableProfile): number => a.completeness * b.completeness;

const isIdentifier = ({ a, b }: VariableProfile): boolean =>
  [a, b].every((side) => side.present >= 20 && side.categories > 0.95 * side.present);

/** Why the variable is of no use at all, if so. */
function useless({ a, b, blocking, chance }: VariableProfile): string | undefined {
  if (a.present === 0 || b.present === 0)
    return a === b ? "It has no values." : `It has no values in ${a.present ? "B" : "A"}.`;
  if (blocking.pairs === 0) {
    return a === b
      ? "No two records share a value."
      : "The files have no value in common; if they only spell it differently, standardize it.";
  }
  return chance > 0.95 ? "Nearly all records have the same value." : undefined;
}

function gaps(profile: VariableProfile, consequence: string): string | false {
  const { a, b } = profile;
  const where =
    a === b
      ? `${percent(1 - a.completeness)} of the records`
      : `${percent(1 - a.completeness)} of A and ${percent(1 - b.completeness)} of B`;
  return Math.min(a.completeness, b.completeness) < 0.9 && `It is missing in ${where}, ${consequence}.`;
}

function judge(
  profile: VariableProfile,
  score: number,
  facts: string,
  cautions: (string | false)[],
  fault?: string,
): Suggestion {
  const variable = profile.name;
  const fatal = useless(profile) ?? fault;
  if (fatal) return { variable, verdict: "poor", score: 0, reason: fatal };
  const raised = cautions.filter((caution) => caution !== false);
  return {
    variable,
    verdict: raised.length > 0 ? "fair" : "good",
    score,
    reason: [facts, ...raised].join(" "),
  };
}

const ranked = (suggestions: Suggestion[]): Suggestion[] =>
  suggestions.sort((x, y) => RATINGS.indexOf(x.verdict) - RATINGS.indexOf(y.verdict) || y.score - x.score);

/**
 * Rates blocking variables by guide 8.2: a good one is complete, and its blocks are even, neither huge nor
 * tiny.
 */
export function suggestBlocking(profiles: readonly VariableProfile[]): Suggestion[] {
  const suggest = (profile: VariableProfile): Suggestion => {
    const { a, b, blocking, chance } = profile;
    const { blocks, pairs, largest, blockedA, blockedB, adequacy } = blocking;
    // Typing errors make values that the other file lacks, so few records in blocks hints at many errors.
    const blocked = Math.min(blockedA / a.present, blockedB / b.present);
    return judge(
      profile,
      (coverage(profile) * blocked * (1 - chance) * (a.entropy + b.entropy)) / 2,
      `${counted(blocks, "block")} with ${counted(pairs, "pair")}, the largest ${formatCount(largest)}.`,
      [
        gaps(profile, "which would get no pair"),
        adequacy !== 1 && "Some blocks reach the limit: add a second variable to the key.",
        blockedA + blockedB < 5 * blocks && "The blocks are tiny, so one typing error loses a match.",
        blocked < 0.7 &&
          `Up to ${percent(1 - blocked)} of a file's values find no partner, which may be typing errors.`,
      ],
      chance > 0.25
        ? `It keeps ${percent(chance)} of the pairs, so it hardly reduces the search.`
        : undefined,
    );
  };
  return ranked(profiles.map(suggest));
}

/** The evidence that agreement gives, −log₂ of its chance, times the share of pairs that can be compared. */
export const bitsOf = (profile: VariableProfile): number =>
  profile.chance > 0 ? -Math.log2(profile.chance) * coverage(profile) : 0;

/**
 * Rates matching variables by guide 8.3: a good one is complete, has high identification power, and is not
 * implied by a stronger variable.
 */
export function suggestMatching(
  profiles: readonly VariableProfile[],
  correlations: readonly Correlation[],
): Suggestion[] {
  const order = profiles.toSorted((x, y) => bitsOf(y) - bitsOf(x)).map(({ name }) => name);
  const identifiers = profiles.filter(isIdentifier).map(({ name }) => name);
  const implications = [...correlations, ...correlations.map(reversed)].filter(
    ({ x, y, a, b }) =>
      order.indexOf(x) < order.indexOf(y) &&
      !identifiers.includes(x) &&
      Math.min(a.xImpliesY, b.xImpliesY) > 0.5,
  );
  const suggest = (profile: VariableProfile): Suggestion => {
    const stronger = implications.find(({ y }) => y === profile.name)?.x;
    return judge(
      profile,
      bitsOf(profile),
      `Two records agree by chance 1 time in ${formatCount(1 / profile.chance)}.`,
      [
        gaps(profile, "where it can't agree"),
        profile.chance > 0.25 && "That is little evidence by itself.",
        isIdentifier(profile) &&
          "Its values are nearly unique: leave it out if it is a row number or the known truth.",
        stronger !== undefined &&
          `Records that agree on ${stronger} mostly agree on it too, so using both overstates the weights.`,
      ],
    );
  };
  return ranked(profiles.map(suggest));
}
