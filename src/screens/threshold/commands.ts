import { InputError } from "../../engine/errors.ts";
import type { Thresholds } from "../../engine/model/thresholds.ts";
import { thresholds } from "../../workflow/result/thresholds.ts";
import type { Command } from "../command.ts";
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
    if (chosen) await ui.apply(thresholds, chosen);
  },
};
