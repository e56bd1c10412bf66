import type { Verdict } from "../../engine/review/apply-review.ts";
import { type ReviewList, type ReviewView, SAMPLE_STEP } from "../../workflow/review/session.ts";
import { form } from "../form/form.ts";
import { number, text } from "../form/text-fields.ts";
import { type Line, styled } from "../frame/text.ts";
import type { Binding, Screen, Size } from "../screen.ts";
import type { Ui } from "../ui.ts";
import { ReviewDrawing } from "./view.ts";

const TITLES: Record<ReviewList, string> = {
  possible: "Review: possible matches",
  sample: "Review: a sample of the matches",
  decided: "Review: the decisions so far",
  pair: "Review: one pair",
  teach: "Teach the Model",
  audit: "Audit",
};

const NEXT_LIST = {
  possible: "sample",
  sample: "decided",
  decided: "possible",
  pair: "possible",
  teach: "decided",
  audit: "possible",
} as const;
const STEPS: Record<string, number> = {
  left: -1,
  h: -1,
  right: 1,
  l: 1,
  pageup: -10,
  pagedown: 10,
  home: -Infinity,
  end: Infinity,
};

/** Asks for two keys, and turns the open review to their pair. */
export async function askForPair(ui: Ui): Promise<ReviewView> {
  const [first, second] = ui.recipe.deduplicate ? ["First key", "Second key"] : ["Key in A", "Key in B"];
  const options = {
    least: 1,
    whole: true,
    hint: "A record's number, as the columns key_dsa and key_dsb give it.",
  };
  let view: ReviewView | undefined;
  await form(ui, {
    title: "Explain a pair",
    fields: { a: number(first, undefined, options), b: number(second, undefined, options) },
    verb: "explain",
    submit: async ({ a, b }) => (view = await ui.remote.reviewPair(a, b)),
  });
  return view as ReviewView;
}

export class ReviewScreen implements Screen {
  private readonly drawing = new ReviewDrawing();

  constructor(
    private readonly ui: Ui,
    private shown: ReviewView,
  ) {}

  get title(): string {
    return `${TITLES[this.shown.list]} (${this.shown.oneToOne ? "1:1" : "cluster"} result)`;
  }

  bindings(): Binding[] {
    const { drawing, shown, ui } = this;
    const { remote } = ui;
    const bind = (
      keys: string[],
      label: string,
      help: string,
      ask: (key: string) => Promise<ReviewView>,
      minor = true,
    ): Binding => ({
      keys,
      label,
      help,
      minor,
      run: async (key) => {
        const exported = ui.recipe.has("export");
        this.shown = await ask(key);
        if (exported && !ui.recipe.has("export"))
          ui.flash = styled("warning", "The files saved earlier are now out of date.");
        drawing.scroll.index = 0;
      },
    });
    const decide = (key: string, verdict: Verdict): Binding =>
      bind([key], key, verdict, () => remote.reviewDecide(verdict), false);
    const move = (key: string): Promise<ReviewView> => remote.reviewMove(STEPS[key]);
    return [
      decide("m", "match"),
      decide("n", "non-match"),
      decide("u", "unsure"),
      bind(["z", "backspace"], "z", "undo", () => remote.reviewUndo(), false),
      bind(["left", "right", "h", "l"], "←→", "pair", move, false),
      ...(shown.list === "audit"
        ? []
        : [{ keys: ["s"], label: "s", help: "scores", run: () => (drawing.hidden = !drawing.hidden) }]),
      bind(["a"], "a", "add a note to the decision on this pair", async () => {
        const fields = {
          note: text("Note", shown.pairs.at(shown.focus)?.note, {
            hint: "It is kept in review_decisions, with your login.",
          }),
        };
        return remote.reviewNote(
          (
            await form(ui, {
              title: `Note on ${shown.pairs.at(shown.focus)?.keyA} with ${shown.pairs.at(shown.focus)?.keyB}`,
              fields,
              verb: "keep",
            })
          ).note,
        );
      }),
      bind(["v"], "v", "next list: possible matches, sample, decisions", () =>
        remote.reviewList(NEXT_LIST[shown.list]),
      ),
      bind(["pageup", "pagedown"], "PgUp PgDn", "ten pairs back or on", move),
      bind(["home", "end"], "Home End", "to the first or the last pair", move),
      { ...drawing.scroll.bindings(drawing.starts, "scroll the variables")[0], minor: true },
      bind(["tab", "shift-tab"], "Tab", "to the next rival, which m, n and u then decide", (key) =>
        remote.reviewFocus(key === "tab" ? 1 : -1),
      ),
      bind(["c"], "c", "clear the decision on this pair", () => remote.reviewDecide(undefined)),
      bind(["g", "/"], "g", "go to any pair by its two keys", () => askForPair(ui)),
      ...(shown.list === "sample"
        ? [bind(["+"], "+", `add ${SAMPLE_STEP} matches to the sample`, () => remote.reviewMore())]
        : []),
    ];
  }

  view(size: Size): Line[] {
    return this.drawing.draw(this.shown, size);
  }
}
