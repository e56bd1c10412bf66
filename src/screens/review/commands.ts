import { AUDIT } from "../../engine/audit/constants.ts";
import { doubtsIn, qualityOf } from "../../workflow/audit/quality.ts";
import { needsModel } from "../../workflow/project/needs.ts";
import { isOneToOne } from "../../workflow/result/links.ts";
import { result } from "../../workflow/result/result.ts";
import { DECISIONS } from "../../workflow/review/decisions.ts";
import type { ReviewView } from "../../workflow/review/session.ts";
import { isTeachable } from "../../workflow/teach/taught.ts";
import { ProjectHost } from "../../workflow/threads/project-host.ts";
import type { Command } from "../command.ts";
import { form } from "../form/form.ts";
import { number } from "../form/text-fields.ts";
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

export const teachCommand: Command = {
  ...command(
    "Teach the Model",
    "Answer the pairs that it is most in doubt of, and it learns from each",
    (ui) => ui.remote.reviewQuestions(),
  ),
  needs: (recipe) => (isTeachable(recipe) ? undefined : "a graded model"),
  done: (recipe) => "graded_answers" in recipe.data.tables,
};

export const wantsTeaching = (host: ProjectHost): boolean =>
  isTeachable(host.recipe) &&
  doubtsIn(host.recipe).length > 0 &&
  !teachCommand.done?.(host.recipe, host) &&
  !host.recipe.has("audit");

const auditCommand: Command = {
  ...command("Audit", "Answer a random sample, for precision and recall that can be published", (ui) =>
    ui.remote.reviewAudit(),
  ),
  done: (recipe) => qualityOf(recipe).basis === "audit",
  async run(ui) {
    const { sampled = 0, answered = 0 } = ui.recipe.find(result)?.outcome.audit ?? {};
    if (!ui.recipe.has("audit") || (ui.recipe.has("result") && answered === sampled)) {
      await form(ui, {
        title: "Audit",
        intro:
          "Links and non-links are drawn at random, and shown without their scores. Teach the model and set the thresholds first: an audit judges the result as it stands.",
        fields: {
          pairs: number(sampled > 0 ? "Further pairs" : "Pairs", AUDIT.pairs, {
            least: 1,
            most: 10_000,
            whole: true,
            hint: "Four times as many halve the intervals.",
          }),
        },
        verb: "draw",
        submit: ({ pairs }) => ui.remote.auditQuestions(pairs),
      });
    }
    await review(ui, () => ui.remote.reviewAudit());
  },
};

export const reviewPossible = command(
  "Review possible matches",
  "Decide each doubtful pair, with its two records side by side",
  (ui) => ui.remote.reviewList("possible"),
);

export const REVIEW_COMMANDS = [
  teachCommand,
  reviewPossible,
  command(
    "Review a sample of matches",
    "Check matches drawn at random, for precision with its interval",
    (ui) => ui.remote.reviewList("sample"),
  ),
  command("Explain a pair", "See why any two records, named by their keys, were linked or not", askForPair),
  auditCommand,
];
