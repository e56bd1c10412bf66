import * as Plot from "@observablehq/plot";
import type { CurvePoint, ThresholdCurve } from "../../../engine/model/threshold-curve.ts";
import { counted, formatCount } from "../../../engine/words.ts";
import type { Preview, Stop, ThresholdOverview } from "../../../workflow/overview/thresholds.ts";
import { AMBER, BLUE, chart, INK, legend, oddsAxis, ORANGE } from "../chart.ts";
import { card, el, failure, figures, inTurn, notice } from "../dom.ts";
import { nearest, type Scale, slider } from "../slider.ts";
import type { Source } from "../source.ts";
import type { View } from "../view.ts";

const BASES: Record<Preview["basis"], string> = {
  "one-to-one": "These counts are after the 1:1 reduction.",
  all: "The result has no separate 1:1 reduction, so every pair that reaches a threshold counts.",
  unclustered:
    "These counts are before clustering, which moves some pairs between the matches and the possible ones.",
  approximate: "These counts are approximate: the weakest pairs are estimated, not counted.",
  unreduced:
    "These counts are before review and any 1:1 reduction, since this copy of the project lacks the scored " +
    "pairs. To bring them back, use relais run.",
};

function graph({ from, to, points }: ThresholdCurve, unmatch: Stop, match: Stop): Element {
  const series = (share: "m" | "u", colour: string): Plot.Markish[] => {
    const held = points.filter((point) => point[share] > 0);
    const place = { x: "x", y: (point: CurvePoint) => Math.log10(point[share]) };
    return [
      Plot.line(held, { ...place, stroke: colour, curve: "step" }),
      Plot.dot(held, { ...place, fill: colour, r: 2.5, title: ({ pairs }) => counted(pairs, "pair") }),
    ];
  };
  const mark = (stop: Stop, text: string, sign: number): Plot.Markish[] => [
    Plot.ruleX([stop.x], { stroke: INK, strokeDasharray: "4 3" }),
    Plot.textX([stop.x], {
      text: () => text,
      frameAnchor: "top",
      dy: -16,
      dx: 2 * sign,
      textAnchor: sign < 0 ? "end" : "start",
    }),
  ];
  const bands = [
    { x1: unmatch.x, x2: match.x, fill: AMBER, opacity: 0.25 },
    { x1: match.x, x2: to, fill: BLUE, opacity: 0.08 },
  ];
  return chart("log m and log u against the probability of a match", {
    height: 310,
    marginTop: 36,
    marginBottom: 44,
    // The sliders of page.css are indented by the same shares of the width.
    marginLeft: 48,
    marginRight: 48,
    x: oddsAxis(from, to, "Probability of a match, p_post"),
    y: { grid: true, nice: true, label: "log₁₀ of the share", labelArrow: "none" },
    marks: [
      Plot.rect(bands, { x1: "x1", x2: "x2", fill: "fill", fillOpacity: (band) => band.opacity }),
      ...series("u", ORANGE),
      ...series("m", BLUE),
      ...mark(unmatch, "Tu", -1),
      ...mark(match, "Tm", 1),
    ],
    opacity: { type: "identity" },
  });
}

function counts({ matches, possible, trueMatches, truePossible, basis, refusal }: Preview): HTMLElement[] {
  return [
    figures(
      ["Matches", formatCount(matches)],
      ["True among them", formatCount(trueMatches), "estimated by the model"],
      ["Possible matches", formatCount(possible)],
      ["True among those", formatCount(truePossible), "estimated by the model"],
    ),
    refusal ? el("p.notice.failure", refusal) : el("p.reading", BASES[basis]),
  ];
}

async function explorer(
  source: Source,
  { curve, stops, thresholds }: ThresholdOverview,
): Promise<HTMLElement[]> {
  const { from, to } = curve;
  const scale: Scale = {
    from,
    to,
    stops,
    // A saved report has counts only at the slider's stops, so a typed value moves to the nearest stop.
    place: (p) =>
      source.live
        ? { p, x: Math.min(to, Math.max(from, Math.log10(p / (1 - p)))) }
        : nearest(stops, (stop) => Math.abs(stop.p - p)),
  };
  const own = [scale.place(thresholds.unmatch), scale.place(thresholds.match)] as const;
  let [unmatch, match] = own;
  const drawing = el("div");
  const outcome = el("div.outcome");
  const count = inTurn(async () => {
    outcome.ariaBusy = "true";
    const asked = source.ask("preview", { unmatch: unmatch.p, match: match.p });
    outcome.replaceChildren(...(await asked.then(counts, (error: unknown) => [failure(error)])));
    outcome.ariaBusy = null;
  });
  // A slider pushes the other before it, so that Tu never passes Tm.
  const low = slider(
    "Unmatch threshold Tu",
    scale,
    (stop) => void set(stop, stop.p > match.p ? stop : match),
  );
  const high = slider(
    "Match threshold Tm",
    scale,
    (stop) => void set(stop.p < unmatch.p ? stop : unmatch, stop),
  );
  const reset = el("button", "Back to the project's thresholds");
  reset.onclick = () => set(...own);

  function set(lower: Stop, upper: Stop): Promise<void> {
    [unmatch, match] = [lower, upper];
    low.show(unmatch);
    high.show(match);
    reset.disabled = unmatch.p === thresholds.unmatch && match.p === thresholds.match;
    drawing.replaceChildren(graph(curve, unmatch, match));
    return count();
  }

  await set(...own);
  const footer = el("div.controls", el("p.reading", "The sliders change nothing in the project."), reset);
  return [drawing, low.element, high.element, outcome, footer];
}

export const thresholdsView: View = {
  id: "thresholds",
  title: "Thresholds",
  async draw({ source }) {
    const overview = await source.ask("thresholds");
    if (!overview) return [notice("Thresholds need a probabilistic model, and this project has none.")];
    return [
      card(
        "Choosing the thresholds",
        "Where the model puts the matches (m) and the non-matches (u). Pairs from Tm up are matches, and those " +
          "between Tu and Tm are left for review. Raise Tm for fewer false matches; lower Tu to miss fewer true ones.",
        legend({ "m: share of the matches": BLUE, "u: share of the non-matches": ORANGE }),
        ...(await explorer(source, overview)),
      ),
    ];
  },
};
