import { formatCount } from "../../engine/words.ts";
import { el, failure, inTurn } from "./dom.ts";
import { shortened } from "./format.ts";

/** One page of a list, as the server gave it. */
interface Page {
  content: HTMLElement;
  /** Such as "25 pairs". */
  total: string;
  page: number;
  pages: number;
}

/** A list with a search box and a pager. `query` is the caller's, and is changed in place. */
export function pagedList<Query extends { search: string; page: number }>(
  query: Query,
  fetchPage: () => Promise<Page | undefined>,
): {
  load(): Promise<void>;
  change(changes: Partial<Query>): void;
  search: HTMLElement;
  body: HTMLElement[];
} {
  const list = el("div.list");
  const position = Object.assign(el("span"), { role: "status" });
  const [previous, next] = [el("button", "Previous"), el("button", "Next")];
  const load = inTurn(async () => {
    list.ariaBusy = "true";
    const asked = query.page;
    try {
      const found = await fetchPage();
      if (!found) return;
      const { content, total, page, pages } = found;
      if (query.page === asked) query.page = page;
      position.textContent = `${total} · page ${formatCount(page + 1)} of ${formatCount(pages)}`;
      previous.disabled = page === 0;
      next.disabled = page + 1 === pages;
      list.replaceChildren(content);
    } catch (error) {
      list.replaceChildren(failure(error));
    } finally {
      list.ariaBusy = null;
    }
  });
  const change = (changes: object): void => {
    Object.assign(query, { page: 0 }, changes);
    void load();
  };
  previous.onclick = () => change({ page: Math.max(0, query.page - 1) });
  next.onclick = () => change({ page: query.page + 1 });
  // Browsers keep what is typed in forms, and some send it away to be spell-checked.
  const discreet = { autocomplete: "off", spellcheck: false };
  const box = Object.assign(
    el("input"),
    { type: "search", maxLength: 200, value: query.search, placeholder: "Values or keys" },
    discreet,
  );
  box.oninput = () => change({ search: box.value });
  return {
    load,
    change,
    search: el("label", el("span", "Search"), box),
    body: [list, el("div.controls.pager", position, previous, next)],
  };
}

const LONGEST_UNBROKEN = 24;

/** A cell with a record's value, marked if it differs from that of the other records. */
export function valueCell(value: string, differs: boolean): HTMLElement {
  const text = el(differs ? "bdi.differs" : "bdi", shortened(value, 200));
  return Object.assign(
    el(value.length > LONGEST_UNBROKEN ? "td.long" : "td", value ? text : el("span.key", "–")),
    { title: value },
  );
}
