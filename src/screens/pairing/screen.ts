import { type Association, columnsIn, isPart, labelOf } from "../../engine/columns/association.ts";
import { associate } from "../../engine/columns/linkage.ts";
import { wholeOf } from "../../engine/columns/split-names.ts";
import { KINDS } from "../../engine/graded/columns/kinds.ts";
import { distinctNames } from "../../engine/words.ts";
import { pairColumns, unpairedOf } from "../../workflow/prepare/pair-columns.ts";
import { isReconciled } from "../../workflow/prepare/proposal.ts";
import { checkNewName } from "../../workflow/prepare/target.ts";
import { needsData } from "../../workflow/project/needs.ts";
import type { Command } from "../command.ts";
import { columnsOf } from "../commands/target.ts";
import { multiChoice } from "../form/choice-fields.ts";
import { form } from "../form/form.ts";
import { text } from "../form/text-fields.ts";
import { type Line, styled } from "../frame/text.ts";
import type { Binding, Screen, Size } from "../screen.ts";
import { Ui } from "../ui.ts";
import { Cursor } from "../widgets/cursor.ts";
import { type Draft, kindShown, NOT_COMPARED, pairingView } from "./view.ts";

const TITLE = "Schema Reconciliation";

/** Shows a pairing of the columns, to accept or amend. Nothing changes in the project until it is accepted. */
class PairingScreen implements Screen {
  readonly title = TITLE;
  private readonly cursor = new Cursor();

  constructor(
    private readonly ui: Ui,
    private draft: Draft,
    private readonly close: () => void,
  ) {}

  view(size: Size): Line[] {
    return pairingView(this.ui.recipe, this.draft, this.cursor, size);
  }

  bindings(): Binding[] {
    if (this.ui.busy) return [];
    const { ui } = this;
    const { variables } = this.draft;
    const current = variables.at(this.cursor.index);
    const onRow: Binding[] = !current
      ? []
      : [
          {
            keys: ["left", "right", "h", "l"],
            label: "←→",
            help: "kind",
            run: (key) => this.stepKind(current, key === "left" || key === "h" ? -1 : 1),
          },
          { keys: ["e"], label: "e", help: "edit", run: () => this.edit(current) },
          {
            keys: ["x"],
            label: "x",
            help: "remove",
            run: () => this.show(variables.filter((other) => other !== current)),
          },
        ];
    return [
      {
        keys: ["enter"],
        label: "Enter",
        help: "accept",
        run: () => ui.apply(pairColumns, { variables }).then(this.close),
      },
      ...this.cursor.bindings(variables.length),
      ...onRow,
      { keys: ["a"], label: "a", help: "add", run: () => this.edit() },
      {
        keys: ["p"],
        label: "p",
        help: "start again from the proposal",
        minor: true,
        run: async () => this.show(await ui.remote.proposePairing()),
      },
      {
        keys: ["b"],
        label: "b",
        help: "pair by name alone",
        minor: true,
        run: () =>
          this.show(
            associate(columnsOf(ui.recipe, "a"), columnsOf(ui.recipe, ui.recipe.deduplicate ? "a" : "b")),
          ),
      },
    ];
  }

  private async show(variables: Association[]): Promise<void> {
    this.draft = await draftOf(this.ui, variables);
    this.cursor.index = Math.max(0, Math.min(this.cursor.index, variables.length - 1));
  }

  /** A kind is recorded only where it is not the detected one. */
  private stepKind(variable: Association, by: number): void {
    const { variables, previews } = this.draft;
    const preview = previews[this.cursor.index];
    const kinds = [...KINDS.map(({ name }) => name as string), NOT_COMPARED];
    const next = kinds.at((kinds.indexOf(kindShown(variable, preview)) + by) % kinds.length);
    variables[this.cursor.index] = {
      ...variable,
      kind: next === NOT_COMPARED || next === preview.kind ? undefined : next,
      leftOut: next === NOT_COMPARED ? "by choice" : undefined,
    };
  }

  /** Pairs some columns, in place of `old` if it is given. The conversion that they need is found for them. */
  private edit(old?: Association): Promise<unknown> {
    const { recipe } = this.ui;
    const { variables } = this.draft;
    // The parts of a split column are changed together.
    const group = variables.filter(
      (other) => old && (wholeOf(other, variables) === wholeOf(old, variables) || isPartBeside(other, old)),
    );
    const [a, b] = (["a", "b"] as const).map((side) => {
      const names = columnsOf(recipe, recipe.deduplicate ? "a" : side);
      const free = unpairedOf(names, variables, side);
      const own = [...new Set(group.flatMap((variable) => columnsIn(variable[side])))];
      return multiChoice(`Columns of ${side.toUpperCase()}`, [...new Set([...own, ...free, ...names])], own, {
        when: () => side === "a" || !recipe.deduplicate,
        hint: "Space marks a column. Mark several if together they make one value, such as a date or an address.",
      });
    });
    return form(this.ui, {
      title: `${TITLE} › ${old ? "Edit" : "Add"}`,
      fields: {
        a,
        b,
        name: text("Common name", group.length === 1 ? old?.name : "", { placeholder: "that of a column" }),
      },
      verb: "pair",
      submit: async (values) => {
        const { made, doubt } = await this.ui.remote.variablesFor({
          a: values.a,
          b: recipe.deduplicate ? values.a : values.b,
        });
        const others = variables.filter((other) => !group.includes(other));
        const taken = others.map(({ name }) => name);
        const named =
          values.name && made.length === 1
            ? [values.name === old?.name ? values.name : checkNewName(values.name, taken)]
            : made.map(({ name }) => name);
        const names = distinctNames([...taken, ...named]).slice(taken.length);
        const place = old ? variables.indexOf(group[0]) : others.length;
        await this.show(
          others.toSpliced(place, 0, ...made.map((variable, i) => ({ ...variable, name: names[i] }))),
        );
        this.cursor.index = place;
        if (doubt) this.ui.flash = styled("warning", doubt);
      },
    });
  }
}

const isPartBeside = (x: Association, y: Association): boolean =>
  (["a", "b"] as const).some(
    (side) => [x[side], y[side]].every(isPart) && labelOf(x[side]) === labelOf(y[side]),
  );

const draftOf = async (ui: Ui, variables: Association[]): Promise<Draft> => ({
  variables,
  previews: await ui.remote.previewPairing(variables),
});

export const reconciliation: Command = {
  menu: "Preprocessing",
  title: TITLE,
  about: "Say which columns of A and B hold the same variable",
  needs: needsData,
  done: isReconciled,
  async run(ui) {
    const variables = isReconciled(ui.recipe)
      ? [...ui.recipe.data.variables]
      : await ui.remote.proposePairing();
    const draft = await draftOf(ui, variables);
    await ui.show((close) => new PairingScreen(ui, draft, close));
  },
};
