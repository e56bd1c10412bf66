export type Child = Node | string | false | null | undefined;

/** `el("p.note", "text")`. Strings become text nodes, so that markup in the data stays text. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  selector: Tag | `${Tag}.${string}`,
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag as Tag);
  element.classList.add(...classes);
  element.append(...children.filter((child): child is Node | string => Boolean(child)));
  return element;
}

export const notice = (text: string): HTMLElement => el("p.notice", text);

export const failure = (error: unknown): HTMLElement =>
  Object.assign(el("p.notice.failure", (error as Error).message), { role: "alert" });

/** A chart or table, under its title and a sentence on how to read it. */
export function card(title: string, reading: string, ...body: Child[]): HTMLElement {
  return el("section.card", el("h3", title), el("p.reading", reading), ...body);
}

export function figures(...items: [label: string, value: string, note?: string][]): HTMLElement {
  const tiles = items.map(([label, value, note]) =>
    el("div", el("dt", label), el("dd", value), note && el("dd.note", note)),
  );
  return el("dl.figures", ...tiles);
}

/** The first `texts` columns hold text, and the others numbers. */
export function table(head: string[], rows: Child[][], texts = 1): HTMLElement {
  const line = (tag: "th" | "td", cells: Child[]): HTMLElement =>
    el("tr", ...cells.map((cell, i) => el(i < texts ? tag : `${tag}.number`, cell)));
  return el("table", el("thead", line("th", head)), el("tbody", ...rows.map((row) => line("td", row))));
}

export function choice<Value extends string>(
  label: string,
  options: [value: Value, text: string][],
  chosen: Value,
  choose: (value: Value) => void,
): HTMLElement {
  const select = el(
    "select",
    ...options.map(([value, text]) => new Option(text, value, false, value === chosen)),
  );
  select.onchange = () => choose(select.value as Value);
  return el("label", el("span", label), select);
}

/** Runs `work` on demand, never twice at once: demands that come meanwhile are met by one more run. */
export function inTurn(work: () => Promise<void>): () => Promise<void> {
  let running: Promise<void> | undefined;
  let wanted = false;
  const run = async (): Promise<void> => {
    while (wanted) {
      wanted = false;
      await work();
    }
  };
  return () => {
    wanted = true;
    return (running ??= run().finally(() => (running = undefined)));
  };
}
