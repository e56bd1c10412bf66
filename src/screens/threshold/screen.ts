import type { ThresholdCurve } from "../../engine/model/threshold-curve.ts";
import type { Thresholds } from "../../engine/model/thresholds.ts";
import { formatCount } from "../../engine/words.ts";
import type { ThresholdPreview } from "../../workflow/result/threshold-preview.ts";
import { LivePreview } from "../form/preview.ts";
import { clipLine, fit, type Line, paragraph, spansOf, styled, widthOf } from "../frame/text.ts";
import type { Binding, Screen, Size } from "../screen.ts";
import type { Ui } from "../ui.ts";
import { chartLines } from "./chart.ts";
import { stepFrom } from "./stops.ts";

const PANEL_WIDTH = 23;
const STEPS: Record<string, number> = {
  left: -1,
  h: -1,
  right: 1,
  l: 1,
  pageup: -5,
  pagedown: 5,
  home: -Infinity,
  end: Infinity,
};

function figures(preview: ThresholdPreview): Line[] {
  const about = preview.approximate ? "~" : "";
  const row = (label: string, value: string, bold = false): Line => [
    styled(bold ? "bold" : undefined, label + fit(about + value, PANEL_WIDTH - label.length, "right")),
  ];
  const percent = (rate: number): string => `${(100 * rate).toFixed(2)}%`;
  return [
    row("Matches", formatCount(preview.matches), true),
    row(" est. true", formatCount(preview.trueMatches)),
    row("Possible", formatCount(preview.possible), true),
    row(" est. true", formatCount(preview.truePossible)),
    "",
    [styled("bold", "By the model")],
    row(" false matches", percent(preview.falseMatchRate)),
    row(" missed matches", percent(preview.missedMatchRate)),
    ...(preview.unclustered ? paragraph("Before clustering", PANEL_WIDTH, "dim") : []),
    ...(about ? paragraph("~ from the model's distribution below 0.5", PANEL_WIDTH, "dim") : []),
  ];
}

export class ThresholdScreen implements Screen {
  readonly title = "Choose Threshold by a Graphic";
  private active: keyof Thresholds = "match";
  private readonly panel: LivePreview;

  constructor(
    ui: Ui,
    private readonly curve: ThresholdCurve,
    private thresholds: Thresholds,
    private readonly close: (thresholds: Thresholds) => void,
  ) {
    const count = async (): Promise<() => Line[]> => {
      const preview = await ui.background.previewThresholds(this.thresholds);
      return () => figures(preview);
    };
    this.panel = new LivePreview(
      () => JSON.stringify(this.thresholds),
      count,
      () => ui.redraw(),
    );
    void this.panel.refresh();
  }

  bindings(): Binding[] {
    const run = (key: string): Promise<void> => this.move(STEPS[key]);
    const swap = (): string => (this.active = this.active === "match" ? "unmatch" : "match");
    return [
      { keys: ["left", "right", "h", "l"], label: "←→", help: "move", run },
      {
        keys: ["up", "down", "k", "j", "tab", "shift-tab", " "],
        label: "↑↓ Tab",
        help: "other marker",
        run: swap,
      },
      {
        keys: ["pageup", "pagedown"],
        label: "PgUp PgDn",
        help: "five steps left or right",
        minor: true,
        run,
      },
      { keys: ["home", "end"], label: "Home End", help: "to 0 or to 1", minor: true, run },
      { keys: ["enter"], label: "Enter", help: "apply", run: () => this.close(this.thresholds) },
    ];
  }

  view({ width, height }: Size): Line[] {
    const markers = (["unmatch", "match"] as const).map((key) => ({
      name: key === "match" ? "TM" : "TU",
      title: key === "match" ? "Match" : "Unmatch",
      p: this.thresholds[key],
      active: key === this.active,
    }));
    const panel: Line[] = [
      ...markers.map(({ name, title, p, active }): Line => [
        styled(
          active ? "inverse" : undefined,
          fit(`${active ? "›" : " "} ${title} ${name}`, 13) + fit(String(p), PANEL_WIDTH - 13, "right"),
        ),
      ]),
      [styled("dim", this.panel.stale ? "  counting…" : "")],
      ...this.panel.draw({ width: PANEL_WIDTH, height }),
    ];
    const room = width - PANEL_WIDTH - 2;
    return chartLines(this.curve, markers, { width: room, height }).map((line, i) => {
      const spans = clipLine(line, room);
      const gap = " ".repeat(room + 2 - widthOf(spans.map(({ text }) => text).join("")));
      return [...spans, gap, ...spansOf(panel[i] ?? "")];
    });
  }

  /** A marker pushes the other ahead of it, so that TU never passes TM. */
  private move(steps: number): Promise<void> {
    const { unmatch, match } = this.thresholds;
    const p = stepFrom(this.curve, this.thresholds[this.active], steps);
    this.thresholds =
      this.active === "match"
        ? { unmatch: Math.min(unmatch, p), match: p }
        : { unmatch: p, match: Math.max(match, p) };
    return this.panel.refresh();
  }
}
