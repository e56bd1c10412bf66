import { foldAccents } from "../../engine/words.ts";
import { type Line, styled } from "../frame/text.ts";
import type { Binding } from "../screen.ts";
import { Editor } from "./editor.ts";

const plain = (text: string): string => foldAccents(text).toLowerCase();

/** The `/` of a list: it keeps what holds every word typed. */
export class Search {
  open: boolean;
  private readonly editor = new Editor();

  /** `prompt` makes it stay open, as in the command palette. */
  constructor(
    private readonly changed: () => void,
    private readonly prompt?: string,
  ) {
    this.open = prompt !== undefined;
  }

  finds(text: string): boolean {
    return (
      !this.open ||
      plain(this.editor.text)
        .split(" ")
        .every((word) => plain(text).includes(word))
    );
  }

  /**
   * Sort order of a search hit: 0 if it equals the query, 1 if it begins with it, 2 if it has its words, else
   * 3.
   */
  rank(text: string): number {
    const [typed, whole] = [plain(this.editor.text), plain(text)];
    return [whole === typed, whole.startsWith(typed), this.finds(text), true].indexOf(true);
  }

  type(character: string): boolean {
    if (this.open) this.changed();
    return this.open && this.editor.type(character);
  }

  bindings(): Binding[] {
    const toggle = (): void => {
      this.open = !this.open;
      this.editor.text = "";
      this.changed();
    };
    if (!this.open) return [{ keys: ["/"], label: "/", help: "search", run: toggle }];
    const stop = { keys: ["escape"], label: "Esc", help: "end the search", run: toggle };
    return [...this.editor.bindings(), ...(this.prompt ? [] : [stop])];
  }

  view(width: number): Line[] {
    return this.open ? [[styled("accent", `${this.prompt ?? "/"} `), ...this.editor.view(width - 2)]] : [];
  }
}
