import { type Line, styled } from "../frame/text.ts";
import type { Binding } from "../screen.ts";
import { Editor } from "../widgets/editor.ts";

/** A question in the last line of the grid. `close` gets the answer, or nothing on Esc. */
export class Prompt {
  readonly editor: Editor;

  constructor(
    private readonly label: string,
    initial: string,
    private readonly close: (answer?: string) => unknown,
  ) {
    this.editor = new Editor(initial);
  }

  bindings(): Binding[] {
    return [
      { keys: ["enter"], label: "Enter", help: "go", run: () => this.close(this.editor.text) },
      { keys: ["escape"], label: "Esc", help: "cancel", run: () => this.close() },
      ...this.editor.bindings(),
    ];
  }

  view(width: number): Line {
    return [styled("accent", `${this.label}: `), ...this.editor.view(width - this.label.length - 2)];
  }
}
