import { el, failure, inTurn, notice } from "./dom.ts";
import { reportSource, serverSource, type Source } from "./source.ts";
import type { Context, View } from "./view.ts";
import { accuracyView } from "./views/accuracy.ts";
import { clustersView } from "./views/clusters.ts";
import { modelView } from "./views/model.ts";
import { pairsView } from "./views/pairs.ts";
import { spaceView } from "./views/space.ts";
import { summaryView } from "./views/summary.ts";
import { thresholdsView } from "./views/thresholds.ts";
import { variablesView } from "./views/variables.ts";

/** How often the page asks whether a step has finished, in milliseconds. */
const FOLLOW_EVERY = 1000;

const embedded = document.getElementById("report")?.textContent;
const source: Source = embedded ? reportSource(JSON.parse(embedded)) : serverSource();
const views = [summaryView, variablesView, spaceView, modelView, thresholdsView, accuracyView];
if (source.live) views.push(pairsView, clustersView);

const heading = el("h1", "relais");
const links = views.map(({ id, title }) => Object.assign(el("a", title), { href: `#${id}` }));
const banner = el("div.banner");
const main = el("main");
const about = source.live
  ? "relais viewer · read-only"
  : "Record linkage: methods annex · holds no record values";
document.body.append(el("header", el("div", heading, el("p", about)), el("nav", ...links)), banner, main);

let truth: string | undefined;
let shown: View | undefined;

async function section(view: View, context: Context): Promise<HTMLElement> {
  const body = await view.draw(context).catch((error: unknown) => [failure(error)]);
  return Object.assign(el("article", !source.live && el("h2", view.title), ...body), { id: view.id });
}

function chooseTruth(column: string): void {
  truth = column;
  void draw();
}

/**
 * The viewer shows one view at a time, so that each costs only its own figures. The report shows them all.
 */
const draw = inTurn(async () => {
  const view = views.find(({ id }) => location.hash === `#${id}`) ?? views[0];
  links.forEach((link, i) => (link.ariaCurrent = source.live && views[i] === view ? "page" : null));
  if (view !== shown) main.replaceChildren(el("p.notice.waiting", "Reading the project…"));
  shown = view;
  main.className = source.live ? view.id : "report";
  main.ariaBusy = "true";
  try {
    const summary = await source.ask("summary", { truth });
    heading.textContent = summary.name;
    document.title = `${summary.name} · relais`;
    const context = { source, summary, chooseTruth };
    const drawn = await Promise.all((source.live ? [view] : views).map((one) => section(one, context)));
    const empty = notice("This project has no data yet. Read the files in relais first.");
    const doubts = summary.quality.doubts.map((doubt) => el("p.notice.failure.doubt", doubt));
    main.replaceChildren(...doubts, ...(summary.records.length > 0 ? drawn : [empty]));
  } catch (error) {
    main.replaceChildren(failure(error));
  }
  main.ariaBusy = null;
});

async function follow(known?: string): Promise<void> {
  let version: string | undefined;
  try {
    version = await source.ask("version");
    banner.replaceChildren();
    if (version !== known) await draw();
  } catch (error) {
    if (banner.textContent !== (error as Error).message) banner.replaceChildren(failure(error));
  }
  setTimeout(follow, FOLLOW_EVERY, version);
}

if (source.live) addEventListener("hashchange", draw);
void (source.live ? follow() : draw());
