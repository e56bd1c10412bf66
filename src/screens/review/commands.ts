import { needsModel } from "../../workflow/project/needs.ts";
import { isOneToOne } from "../../workflow/result/links.ts";
import { result } from "../../workflow/result/result.ts";
import { DECISIONS } from "../../workflow/review/decisions.ts";
import type { ReviewView } from "../../workflow/review/session.ts";
import type { Command } from "../command.ts";
import type { Ui } from "../ui.ts";
import { askForPair, ReviewScreen } from "./screen.ts";

/**
 * Runs the review screen. A decision invalidates the linkage result, so the result is rebuilt however the
 * screen is left.
 */
async function review(ui: Ui, start: (ui: Ui) => Promise<ReviewView>): Promise<void> {
  const { project } = ui;
  const oneToOne = isOneToOne(ui.recipe);
  const resumed = ui.recipe.has("result") || DECISIONS in ui.recipe.data.tables;
  await ui.remote.openReview();
  const view = await start(ui);
  try {
    await ui.show(() => new ReviewScreen(ui, view));
  } finally {
    if (ui.host === project && !ui.ended) {
      await ui.remote.closeReview();
      const wanted = resumed || DECISIONS in ui.recipe.data.tables;
      if (wanted && ui.recipe.has("model") && !ui.recipe.has("result")) await ui.apply(result, { oneToOne });
    }
  }
}

const command = (title: string, about: string, start: (ui: Ui) => Promise<ReviewView>): Command => ({
  menu: "Linkage Result",
  group: "Clerical Review",
  title,
  about,
  needs: needsModel,
  run: (ui) => review(ui, start),
});

export const REVIEW_COMMANDS = [
  command("Review possible matches", "Decide each doubtful pair, with its two records side by side", (ui) =>
    ui.remote.reviewList("possible"),
  ),
  command(
    "Review a sample of matches",
    "Check matches drawn at random, for precision with its interval",
    (ui) => ui.remote.reviewList("sample"),
  ),
  command("Explain a pair", "See why any two records, named by their keys, were linked or not", askForPair),
];
