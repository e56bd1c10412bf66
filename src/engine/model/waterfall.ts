import type { Explanation } from "./decision-model.ts";

/** One bar of a waterfall, in log2 odds of a match. */
export interface Bar {
  label: string;
  level?: string;
  from: number;
  to: number;
}

/** A gap this small, in probability, between the weights and the pair's p_post is rounding. */
const NEGLIGIBLE = 1e-6;

/** From the prior, through each term, to the odds that the probability `p` means. */
export function waterfallOf({ prior, terms }: Explanation, p: number): Bar[] {
  const bars: Bar[] = [{ label: "Before comparing", from: 0, to: prior }];
  let sum = prior;
  for (const { variable, level, weight } of terms)
    bars.push({ label: variable, level, from: sum, to: (sum += weight) });
  // Where a record's candidates compete, its rivals move the probability beyond what the pair's own weights say.
  const bounded = Math.min(1 - NEGLIGIBLE, Math.max(NEGLIGIBLE, p));
  const to = Math.log2(bounded / (1 - bounded));
  if (Math.abs(1 / (1 + 2 ** -sum) - p) > NEGLIGIBLE && Math.abs(to - sum) >= 0.05)
    bars.push({ label: "Competition", from: sum, to });
  return bars;
}
