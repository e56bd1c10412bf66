import { InputError } from "../../engine/errors.ts";
import { numberOf } from "../../workflow/batch/parameters.ts";
import { clipStart, graphemes, styled, wrap } from "../frame/text.ts";
import { Editor } from "../widgets/editor.ts";
import type { Control, Field, FieldOptions } from "./field.ts";
import { completePath, resolvePath } from "./paths.ts";

interface TextOptions extends FieldOptions {
  /** What an empty field stands for, which makes it optional. */
  placeholder?: string;
}

function editing<Value>(
  editor: Editor,
  { placeholder = "" }: TextOptions,
  read: (text: string) => Value,
  mask = (text: string): string => text,
): Control<Value> {
  return {
    takesText: true,
    entry: () => editor.text,
    value: () => read(editor.text),
    empty: () => editor.text === "",
    type: (character) => editor.type(character),
    bindings: () => editor.bindings(),
    view: (width, focused) => [
      [
        ...(focused ? editor.view(width, mask) : [clipStart(mask(editor.text), width)]),
        styled("dim", editor.text === "" ? placeholder : ""),
      ],
    ],
  };
}

const described = (label: string, options: TextOptions): FieldOptions & { label: string } => ({
  label,
  optional: options.placeholder !== undefined,
  ...options,
});

export const text = (label: string, initial = "", options: TextOptions = {}): Field<string> => ({
  ...described(label, options),
  initial,
  open: (entry) => editing(new Editor(entry as string), options, String),
});

export const secret = (label: string, options: TextOptions = {}): Field<string> => ({
  ...described(label, options),
  open: () => editing(new Editor(), options, String, (typed) => "*".repeat(graphemes(typed).length)),
});

interface NumberOptions extends TextOptions {
  least?: number;
  most?: number;
  whole?: boolean;
}

/** NaN when it is optional and left empty. */
export function number(
  label: string,
  initial: number | undefined,
  options: NumberOptions = {},
): Field<number> {
  const { least = 0, most = Infinity, whole } = options;
  const read = (typed: string): number => {
    const value = typed === "" ? NaN : numberOf(typed.trim());
    if (typed === "" || (value >= least && value <= most && (!whole || Number.isSafeInteger(value))))
      return value;
    const range = most < Infinity ? ` from ${least} to ${most}` : `, ${least} or more`;
    throw new InputError(`Give a ${whole ? "whole " : ""}number${range}.`);
  };
  return {
    ...described(label, options),
    initial: String(initial ?? ""),
    open: (entry) => editing(new Editor(entry as string), options, read),
  };
}

/**
 * Its value is absolute, or empty. Tab completes it, and moves on when there is nothing to add or to list.
 */
export const path = (label: string, initial = "", options: TextOptions = {}): Field<string> => ({
  ...described(label, options),
  initial,
  open(entry, { places: { cwd } }) {
    const editor = new Editor(entry as string);
    const control = editing(editor, options, (typed) => typed && resolvePath(cwd, typed));
    let listed: { after: string; names: string[] } | undefined;
    let typed = false;
    return {
      ...control,
      type: (character) => (typed = control.type(character)),
      bindings() {
        const untouched =
          !typed && editor.text === entry && (entry !== "" || options.placeholder !== undefined);
        const { completed, names } = completePath(cwd, editor.text);
        const adds = completed !== editor.text || (names.length > 1 && listed?.after !== editor.text);
        const run = (): void => {
          editor.text = completed;
          listed = { after: completed, names };
        };
        const complete = { keys: ["tab"], label: "Tab", help: "complete", run };
        return [...(adds && !untouched ? [complete] : []), ...control.bindings()];
      },
      view(width, focused) {
        const names = focused && listed?.after === editor.text && listed.names.length > 1 ? listed.names : [];
        const lines = names.length > 0 ? wrap(names.slice(0, 200).join("  "), width) : [];
        const shown = lines.length > 4 ? [...lines.slice(0, 3), `… ${names.length} in all`] : lines;
        return [...control.view(width, focused), ...shown.map((line) => [styled("dim", line)])];
      },
    };
  },
});
