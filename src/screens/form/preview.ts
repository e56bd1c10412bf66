import { Abandoned } from "../../engine/errors.ts";
import { explainFailure } from "../../workflow/project/failure.ts";
import { type Line, paragraph } from "../frame/text.ts";
import type { Size } from "../screen.ts";

export type Drawing = (size: Size) => Line[];

/**
 * The preview pane under a form. `inputKey` identifies the form's present entries. If they change while a
 * preview is being made, one more is made afterwards, for the latest entries only.
 */
export class LivePreview {
  draw: Drawing = () => [];
  private shown?: string;
  private running = false;

  constructor(
    private readonly inputKey: () => string,
    private readonly make: () => Promise<Drawing | undefined>,
    private readonly changed: () => void,
  ) {}

  get stale(): boolean {
    return this.running;
  }

  async refresh(): Promise<void> {
    if (this.running) return;
    this.running = true;
    while (this.shown !== this.inputKey()) {
      this.shown = this.inputKey();
      try {
        this.draw = (await this.make()) ?? (() => []);
      } catch (error) {
        const text = error instanceof Abandoned ? "" : explainFailure(error);
        this.draw = ({ width }) => paragraph(text, width, "warning");
      }
      this.changed();
    }
    this.running = false;
  }
}
