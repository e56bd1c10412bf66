import { InputError } from "../../engine/errors.ts";
import type { Thresholds } from "../../engine/model/thresholds.ts";
import { counted, formatCount } from "../../engine/words.ts";
import { summaryOf } from "../../workflow/project/recipe.ts";
import { result } from "../../workflow/result/result.ts";
import { thresholds } from "../../workflow/result/thresholds.ts";
import type { Command } from "../command.ts";
import { Ui } from "../ui.ts";
import { ThresholdScreen } from "./screen.ts";

/**
 * More bins than any terminal has columns, so that a resize can rebin them without asking the project again.
 */
const BINS = 2401;

export const thresholdGraphic: Command = {
  menu: "Linkage Result",
  group: "Choose Threshold",
  title: "Choose by a Graphic",
  about: "Move the two thresholds over the m and u curves, and see what they give",
  needs: thresholds.needs,
  done: (recipe) => recipe.has("threshold"),
  async run(ui) {
    const [curve, present] = await Promise.all([ui.remote.thresholdCurve(BINS), ui.remote.thresholdsOf()]);
    if (curve.points.length === 0)
      throw new InputError("The model scores no pair, so there is nothing to draw.");
    const chosen = await ui.show<Thresholds>((close) => new ThresholdScreen(ui, curve, present, close));
    if (!chosen) return;
    await ui.apply(thresholds, chosen);
    await reportCounts(ui, chosen);
  },
};

/** If there was a result, it has been made again, and is told. Otherwise the counts are those that it would have. */
export async function reportCounts(ui: Ui, chosen: Thresholds): Promise<void> {
  const made = ui.recipe.find(result);
  if (made) {
    const { title, lines } = summaryOf(made);
    return ui.report(title, lines);
  }
  const { matches, possible, approximate } = await ui.remote.previewThresholds(chosen);
  ui.say(
    `  ${approximate ? "About " : ""}${counted(matches, "match", "matches")}, ${formatCount(possible)} possible`,
  );
}
