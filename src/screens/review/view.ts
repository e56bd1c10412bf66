import { counted, formatCount } from "../../engine/words.ts";
import type { PairView } from "../../workflow/review/context.ts";
import { describePrecision } from "../../workflow/review/outcome.ts";
import type { ReviewList, ReviewView } from "../../workflow/review/session.ts";
import { describeMovement, SETTLED } from "../../workflow/teach/learn.ts";
import {
  filled,
  fit,
  type Line,
  paragraph,
  rule,
  type Span,
  styled,
  widest,
  widthOf,
} from "../frame/text.ts";
import type { Size } from "../screen.ts";
import { Cursor } from "../widgets/cursor.ts";
import { formatProbability, pairLines, type Scores } from "./pair-lines.ts";

const EMPTY: Record<ReviewList, string> = {
  possible:
    "There are no possible matches. A lower unmatch threshold or a higher match threshold would give some. Press v for a sample of the matches.",
  sample: "There are no matches to draw a sample from.",
  decided: "No pair has been decided yet.",
  pair: "",
  teach: "No pair is left to ask.",
  audit: "There is no pair to draw.",
};

function statusOf({ verdict, displaced, proposed }: PairView, scores: Scores): Span {
  if (verdict === "match" && displaced) return styled("error", "MATCH, as is a rival");
  if (verdict) return styled(verdict === "match" ? "good" : "warning", verdict.toUpperCase());
  if (displaced) return styled("dim", "displaced by a rival");
  return styled("dim", scores === "hidden" ? "undecided" : `undecided (model: ${proposed})`);
}

/** Draws a review, and keeps how far it is scrolled. */
export class ReviewDrawing {
  hidden = false;
  /** `scroll` is the first visible line of the variables, and `starts` the number of scroll positions. */
  readonly scroll = new Cursor();
  starts = 1;
  private readonly rivals = new Cursor();

  draw(view: ReviewView, { width, height }: Size): Line[] {
    const aside =
      view.setAside > 0
        ? [[styled("warning", `${counted(view.setAside, "decision")} set aside, as their records changed`)]]
        : [];
    const pair = view.pairs.at(view.focus);
    if (!pair) return [...aside, ...paragraph(EMPTY[view.list], width)];
    const scores =
      this.hidden || view.list === "audit" ? "hidden" : view.probabilistic ? "weights" : "levels";
    const { heading, fields, total } = pairLines(pair, labelsOf(view, pair), scores, width);
    const top = [
      progressLine(view, statusOf(pair, scores), width),
      ...sampleLines(view),
      ...teachingLines(view),
      ...aside,
      ...(pair.note ? [[styled("dim", `Note: ${pair.note}`)]] : []),
      heading,
    ];
    const spare = height - top.length - total.length - fields.length - 1;
    const rivals = this.rivalLines(view, scores, width, Math.max(3, spare));
    const room = height - top.length - total.length - rivals.length;
    return [...top, ...this.scrolled(fields, room), ...total, ...rivals];
  }

  private scrolled(lines: Line[], room: number): Line[] {
    const { scroll } = this;
    const fits = lines.length <= room;
    this.starts = fits ? 1 : lines.length - room + 2;
    scroll.index = Math.min(scroll.index, this.starts - 1);
    if (fits) return lines;
    const shown = scroll.window(lines, room - 1, scroll.index, scroll.index + room - 2);
    return [...filled(shown, room - 1), [styled("accent", scroll.more(lines.length))]];
  }

  private rivalLines(view: ReviewView, scores: Scores, width: number, most: number): Line[] {
    const { pairs, focus } = view;
    if (pairs.length < 2) return [rule("No rival candidates", width)];
    const names = pairs.map((pair) => labelsOf(view, pair).join(" with "));
    const lines = pairs.map((pair, i): Line => {
      // A rival shares one record with the pair under review. Show its other record.
      const side =
        pair.keyA === pairs[0].keyA || (view.deduplicate && pair.keyA === pairs[0].keyB) ? "b" : "a";
      return [
        styled(
          i === focus ? "inverse" : undefined,
          fit(`${i === focus ? "›" : " "} ${names[i]}`, widest(names) + 3),
        ),
        scores === "weights" ? fit(formatProbability(pair.p), 8, "right") : "",
        styled("bold", ` ${fit(pair.verdict?.toUpperCase() ?? "", 10)}`),
        styled(
          "dim",
          i === 0
            ? "(the pair under review)"
            : pair.fields
                .map((field) => field[side])
                .filter(Boolean)
                .join(" "),
        ),
      ];
    });
    const title = rule(counted(pairs.length - 1, "rival candidate"), width, "Tab goes through them");
    return [title, ...this.rivals.window(lines, most, focus)];
  }
}

const labelsOf = ({ deduplicate }: ReviewView, { keyA, keyB }: PairView): [string, string] => [
  `A ${keyA}`,
  `${deduplicate ? "A" : "B"} ${keyB}`,
];

function progressLine(
  { list, position, length, pending, focus }: ReviewView,
  status: Span,
  width: number,
): Line {
  const left = pending > 0 ? `${formatCount(pending)} to decide` : "all decided, Esc makes the result";
  const place =
    list === "pair"
      ? "This pair"
      : list === "teach"
        ? `Question ${formatCount(position + 1)}; Esc makes the result`
        : `Pair ${formatCount(position + 1)} of ${formatCount(length)}, ${left}`;
  return [fit(focus > 0 ? `Rival ${focus} · ${place}` : place, width - widthOf(status.text)), status];
}

function teachingLines({ teaching, pending }: ReviewView): Line[] {
  if (!teaching) return [];
  const { movement, settled } = teaching;
  const text =
    movement.answers === 0
      ? `${counted(movement.matches, "match", "matches")} so far. The model learns from each answer`
      : `${describeMovement(movement)} or so`;
  const ending = pending === 0 ? "No pair is left to ask." : settled && SETTLED;
  return [[styled("accent", text)], ...(ending ? [[styled("good", ending)]] : [])];
}

function sampleLines({ list, sample }: ReviewView): Line[] {
  if (list !== "sample") return [];
  const text = sample
    ? `Precision ${describePrecision(sample)}`
    : "Precision shows as the pairs are decided, in order";
  return [[styled("accent", text)]];
}
