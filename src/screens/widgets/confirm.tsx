import SelectInput from "ink-select-input";
import { Abandoned } from "../../engine/errors.ts";
import { Lines } from "../frame/lines.tsx";
import type { Line } from "../frame/text.ts";
import type { Ui } from "../ui.ts";
import { Cursor } from "./cursor.ts";

interface Question {
  title: string;
  lines(width: number): Line[];
  yes: string;
  /** Starts on Yes. What cannot be undone starts on No. */
  harmless?: boolean;
}

/** Goes on only if the user agrees, and otherwise abandons the command. */
export async function confirm(ui: Ui, { title, lines, yes, harmless }: Question): Promise<void> {
  const items = [`Yes, ${yes}`, "No, go back"].map((label) => ({ label, value: label }));
  const cursor = new Cursor(harmless ? 0 : 1);
  const agreed = await ui.show<boolean>((close) => ({
    title,
    bindings: () => [
      ...cursor.bindings(items.length),
      { keys: ["enter"], label: "Enter", help: "choose", run: () => close(cursor.index === 0) },
      { keys: ["y", "n"], label: "y n", help: "yes or no", run: (key) => close(key === "y") },
    ],
    view: ({ width, height }) => (
      <>
        <Lines width={width} lines={[...lines(width).slice(0, height - 3), ""]} />
        <SelectInput key={cursor.index} items={items} initialIndex={cursor.index} isFocused={false} />
      </>
    ),
  }));
  if (!agreed) throw new Abandoned();
}
