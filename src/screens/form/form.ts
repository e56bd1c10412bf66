import { Abandoned } from "../../engine/errors.ts";
import { explainFailure } from "../../workflow/project/failure.ts";
import {
  clipMiddle,
  filled,
  fit,
  type Line,
  paragraph,
  rule,
  spansOf,
  styled,
  widest,
} from "../frame/text.ts";
import type { Binding, Screen, Size } from "../screen.ts";
import type { Ui } from "../ui.ts";
import { Cursor } from "../widgets/cursor.ts";
import type { Fields, ValuesOf } from "./field.ts";
import { type Drawing, LivePreview } from "./preview.ts";
import { Sheet, type Slot } from "./sheet.ts";

export interface FormSpec<F extends Fields> {
  title: string;
  intro?: string;
  /** Shown under the fields. */
  warning?: string;
  fields: F;
  /** What Enter does, for the footer. */
  verb?: string;
  /**
   * Draws a preview after each edit, so required fields may still be empty. It should query the project
   * through `ui.background`, so that typing is not blocked.
   */
  preview?(values: ValuesOf<F>): Drawing | undefined | Promise<Drawing | undefined>;
  /** Runs with the form still open, so that a failure keeps what was typed. */
  submit?(values: ValuesOf<F>): unknown;
}

/** Gives the values once `submit` has gone through. Going back abandons the command. */
export async function form<F extends Fields>(ui: Ui, spec: FormSpec<F>): Promise<ValuesOf<F>> {
  const values = await ui.show<ValuesOf<F>>((close) => new Form(ui, spec, close));
  if (!values) throw new Abandoned();
  return values;
}

class Form<F extends Fields> implements Screen {
  readonly title: string;
  private readonly sheet: Sheet;
  private readonly cursor = new Cursor();
  private readonly preview: LivePreview;
  private error?: string;
  private submitting = false;

  constructor(
    private readonly ui: Ui,
    private readonly spec: FormSpec<F>,
    private readonly close: (values: ValuesOf<F>) => void,
  ) {
    this.title = spec.title;
    this.sheet = new Sheet(ui, spec.title, spec.fields);
    this.preview = new LivePreview(
      () => JSON.stringify(this.sheet.entries()),
      async () => (this.submitting || !this.open ? undefined : spec.preview?.(this.values())),
      () => ui.redraw(),
    );
    // Deferred, because the form is put on the stack of screens only after this constructor returns.
    queueMicrotask(() => this.refresh());
  }

  typing(): boolean {
    return !this.submitting && Boolean(this.focus.control.takesText);
  }

  type(character: string): boolean {
    return !this.submitting && this.edit(() => this.focus.control.type(character));
  }

  bindings(): Binding[] {
    if (this.submitting) return [];
    const { cursor, sheet } = this;
    const count = sheet.visible.length;
    const own = this.focus.control
      .bindings()
      .map((binding) => ({ ...binding, run: (key: string) => this.edit(() => binding.run(key)) }));
    const help = sheet.lacking.some((slot) => slot !== this.focus) ? "next" : (this.spec.verb ?? "apply");
    const step = (key: string): number =>
      (cursor.index = (cursor.index + (key === "tab" ? 1 : count - 1)) % count);
    return [
      ...own,
      ...cursor
        .bindings(count, "field")
        .map((binding) => ({ ...binding, minor: binding.minor || count === 1 })),
      { keys: ["tab", "shift-tab"], label: "Tab", help: "to the next field", minor: true, run: step },
      { keys: ["enter"], label: "Enter", help, run: () => this.enter() },
    ];
  }

  view({ width, height }: Size): Line[] {
    const { spec, focus, cursor } = this;
    const intro = spec.intro ? [...paragraph(spec.intro, width), ""] : [];
    const warning = spec.warning ? paragraph(spec.warning, width, "warning") : [];
    const notes = this.error
      ? paragraph(`Error: ${this.error}`, width, "error").slice(0, 6)
      : filled([...paragraph(focus.field.hint ?? "", width, "dim"), ...warning], 2 + warning.length);
    const margin = Math.min(28, widest(Object.values(spec.fields).map(({ label }) => label))) + 2;
    const rows: Line[] = [];
    let [first, last] = [0, 0];
    for (const slot of this.sheet.visible) {
      const focused = slot === focus && !this.submitting;
      if (slot === focus) first = rows.length;
      const label = styled(
        focused ? "bold" : undefined,
        `${focused ? "›" : " "} ${fit(clipMiddle(slot.field.label, margin - 2), margin - 2)}  `,
      );
      const [top = "", ...rest] = slot.control.view(width - margin - 2, focused);
      rows.push([label, ...spansOf(top)], ...rest.map((line) => [" ".repeat(margin + 2), ...spansOf(line)]));
      if (slot === focus) last = rows.length - 1;
    }
    const shown = cursor.window(rows, height - intro.length - notes.length - 1, first, last);
    const lines = [...intro, ...shown, [styled("dim", cursor.more(rows.length))], ...notes];
    const drawn = this.preview.draw({ width, height: height - lines.length - 1 });
    return drawn.length > 0
      ? [...lines, rule("Preview", width, this.preview.stale ? "updating" : ""), ...drawn]
      : lines;
  }

  private get focus(): Slot {
    const { visible } = this.sheet;
    return visible[Math.min(this.cursor.index, visible.length - 1)];
  }

  private get open(): boolean {
    return this.ui.stack.some(({ screen }) => screen === this);
  }

  private values(): ValuesOf<F> {
    return this.sheet.values() as ValuesOf<F>;
  }

  /**
   * Applies an edit. That may show or hide other fields, so the cursor is moved to stay on the same field.
   */
  private edit<T>(change: () => T): T {
    const { focus } = this;
    const result = change();
    this.cursor.index = this.sheet.visible.indexOf(focus);
    this.error = undefined;
    this.refresh();
    return result;
  }

  private refresh(): void {
    if (this.spec.preview) void this.preview.refresh();
  }

  /** Goes to a field that must still be filled in, or else submits. */
  private async enter(): Promise<void> {
    const { sheet, focus } = this;
    const lacking = sheet.lacking.includes(focus) ? focus : sheet.lacking.at(0);
    this.error =
      lacking === focus ? `${focus.field.label.trim()} is still empty. ${focus.field.hint ?? ""}` : undefined;
    if (lacking) return void (this.cursor.index = sheet.visible.indexOf(lacking));
    this.submitting = true;
    sheet.remember();
    try {
      const values = this.values();
      await this.spec.submit?.(values);
      this.close(values);
    } catch (error) {
      if (!this.open) throw error;
      if (!(error instanceof Abandoned)) this.error = explainFailure(error);
    } finally {
      this.submitting = false;
    }
  }
}
