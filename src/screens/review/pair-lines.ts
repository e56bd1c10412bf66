import type { PairView } from "../../workflow/review/context.ts";
import { fit, type Line, type Span, styled, widest } from "../frame/text.ts";
import { markDifferences, markedLines } from "./differences.ts";

/** What is shown of the model: nothing, the conditions of a rule, or weights. */
export type Scores = "hidden" | "levels" | "weights";

const NUMBER_WIDTH = 7;

function signed(weight: number): string {
  if (Number.isNaN(weight)) return "none";
  return (weight < 0 ? "-" : "+") + (Number.isFinite(weight) ? Math.abs(weight).toFixed(2) : "inf");
}

/** Never rounded to 0 or 1. */
export function formatProbability(p: number): string {
  if (Number.isNaN(p)) return "none";
  return p > 0.9999 && p < 1 ? ">0.9999" : p < 0.0001 && p > 0 ? "<0.0001" : p.toFixed(4);
}

/**
 * Draws weights as bars on a common scale: negative ones left of the zero line, positive ones right of it.
 */
function barsFor(weights: readonly number[], width: number): (weight: number) => Span[] {
  const finite = weights.filter(Number.isFinite);
  const [low, high] = [Math.min(-1, ...finite), Math.max(1, ...finite)];
  const scale = (width - 2) / (high - low);
  const left = Math.ceil(-low * scale);
  return (weight) => {
    const length = Math.abs(weight) >= 0.005 ? Math.max(1, Math.round(Math.abs(weight) * scale)) : 0;
    return [
      styled("error", "▒".repeat(weight < 0 ? Math.min(left, length) : 0).padStart(left)),
      styled("dim", "│"),
      styled("good", "█".repeat(weight > 0 ? Math.min(width - left - 1, length) : 0)),
    ];
  };
}

interface PairLines {
  heading: Line;
  fields: Line[];
  total: Line[];
}

/** Two records side by side, with what the model makes of each variable. */
export function pairLines(
  pair: PairView,
  labels: [string, string],
  scores: Scores,
  width: number,
): PairLines {
  const { fields } = pair;
  const nameWidth =
    Math.min(
      width >> 2,
      6 + (width >> 4) * 2,
      Math.max(8, widest(fields.flatMap(({ name, termOnly }) => (termOnly ? [] : name)))),
    ) + 1;
  const scoreWidth = scores === "hidden" ? 0 : Math.min(48, Math.floor(width * 0.31));
  const valueWidth = Math.min(48, ((width - nameWidth - scoreWidth) >> 1) - 1);
  const weights = fields.flatMap(({ weight }) => weight ?? []);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const bar = barsFor([...weights, total], scoreWidth - NUMBER_WIDTH - 1);
  const weighed = (weight: number): Span[] => [
    { text: `${fit(signed(weight), NUMBER_WIDTH, "right")} ` },
    ...bar(weight),
  ];
  const blank = [{ text: " ".repeat(valueWidth) }];
  const lines = fields.flatMap(({ name, a, b, level, weight, termOnly }): Line[] => {
    if (termOnly && scores !== "weights") return [];
    if (termOnly)
      return [
        [
          styled("dim", fit(level ? `${name} ${level}` : name, nameWidth + 2 * valueWidth + 2)),
          ...weighed(weight ?? 0),
        ],
      ];
    const [left, right] = markDifferences(a, b).map((letters) =>
      letters.length > 0 ? markedLines(letters, valueWidth) : [[styled("dim", fit("(empty)", valueWidth))]],
    );
    const said = level === undefined ? [] : [styled("dim", ` ${level}`)];
    const notes =
      scores === "hidden"
        ? []
        : scores === "levels" || weight === undefined
          ? [said]
          : [weighed(weight), said];
    return Array.from(
      { length: Math.max(left.length, right.length, a === b ? 0 : notes.length) },
      (_, i): Line => [
        styled(
          level === undefined && scores !== "hidden" ? "dim" : undefined,
          `${fit(i === 0 ? name : "", nameWidth - 1)} `,
        ),
        ...(left[i] ?? blank),
        " ",
        ...(right[i] ?? blank),
        " ",
        ...(notes[i] ?? []),
      ],
    );
  });
  const title = { hidden: "", levels: " Condition", weights: " Weight, log2(m/u)" }[scores];
  const sum = `log2 odds of p_post ${formatProbability(pair.p)}`;
  const totals: Record<Scores, () => Line[]> = {
    hidden: () => [],
    levels: () => [
      [styled("bold", pair.r > 0 ? `The rule holds, with weight ${pair.r}` : "The rule does not hold")],
    ],
    weights: () => [
      [styled("bold", fit("Total", nameWidth)), fit(sum, 2 * valueWidth + 2), ...weighed(total)],
    ],
  };
  const heading =
    fit("Variable", nameWidth) + labels.map((label) => fit(label, valueWidth + 1)).join("") + title;
  return { heading: [styled("bold", heading)], fields: lines, total: totals[scores]() };
}
