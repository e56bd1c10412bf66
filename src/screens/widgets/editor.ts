import { clip, clipStart, graphemes, type Span, styled, widthOf } from "../frame/text.ts";
import type { Binding } from "../screen.ts";

/** One line of text being typed. A text that it opens with is selected, so that typing replaces it. */
export class Editor {
  private before: string;
  private after = "";

  constructor(
    text = "",
    private selected = text !== "",
  ) {
    this.before = text;
  }

  get text(): string {
    return this.before + this.after;
  }

  set text(text: string) {
    [this.before, this.after, this.selected] = [text, "", false];
  }

  type(character: string): true {
    if (this.selected) this.text = "";
    this.before += character;
    return true;
  }

  bindings(): Binding[] {
    const edit = (keys: string[], label: string, help: string): Binding => ({
      keys,
      label,
      help,
      minor: true,
      run: (key) => this.edit(key),
    });
    return [
      edit(["left", "right", "home", "end"], "←→ Home End", "move in the text"),
      edit(["backspace", "delete"], "Backspace Del", "delete a character"),
      edit(["ctrl-u"], "Ctrl+U", "clear the text"),
    ];
  }

  /** Draws the line, scrolled so that the caret is visible. */
  view(width: number, mask = (text: string): string => text): Span[] {
    if (this.selected) return [styled("inverse", clipStart(mask(this.text), width))];
    const [under = " ", ...rest] = graphemes(mask(this.after));
    const start = clipStart(mask(this.before), width - (this.after ? 8 : 1));
    const end = clip(rest.join(""), width - widthOf(start + under));
    return [{ text: start }, styled("inverse", under), { text: end }];
  }

  private edit(key: string): void {
    const [before, after] = [graphemes(this.before), graphemes(this.after)];
    if (key === "ctrl-u") before.length = after.length = 0;
    if (key === "backspace") before.pop();
    if (key === "delete") after.shift();
    if (key === "left" || key === "home") after.unshift(...before.splice(key === "left" ? -1 : 0));
    if (key === "right" || key === "end") before.push(...after.splice(0, key === "right" ? 1 : Infinity));
    [this.before, this.after, this.selected] = [before.join(""), after.join(""), false];
  }
}
