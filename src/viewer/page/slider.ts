import type { Stop } from "../../workflow/overview/thresholds.ts";
import { el } from "./dom.ts";

interface Slider {
  element: HTMLElement;
  show(stop: Stop): void;
}

export interface Scale {
  from: number;
  to: number;
  stops: Stop[];
  /** The position on the slider for a probability that was typed in the box. */
  place(p: number): Stop;
}

const ARROWS: Record<string, number | undefined> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
};

export const nearest = (stops: Stop[], distance: (stop: Stop) => number): Stop =>
  stops.reduce((best, stop) => (distance(stop) < distance(best) ? stop : best));

/** A slider on the graph's own axis that rests on round probabilities, with a box for typing any other. */
export function slider(label: string, { from, to, stops, place }: Scale, move: (stop: Stop) => void): Slider {
  const range = Object.assign(el("input"), {
    type: "range",
    min: from,
    max: to,
    step: "any",
    ariaLabel: `${label} slider`,
  });
  const box = Object.assign(el("input"), { type: "text", inputMode: "decimal", ariaLabel: label });
  let current = stops[0];
  range.oninput = () => move(nearest(stops, ({ x }) => Math.abs(x - range.valueAsNumber)));
  range.onkeydown = (event) => {
    const way = ARROWS[event.key];
    if (!way) return;
    event.preventDefault();
    move(
      (way > 0 ? stops.find(({ p }) => p > current.p) : stops.findLast(({ p }) => p < current.p)) ?? current,
    );
  };
  box.onchange = () => {
    const p = Number(box.value.trim().replace(",", ".") || NaN);
    move(p >= 0 && p <= 1 ? place(p) : current);
  };
  return {
    element: el("div.slider", el("label", label, box), range),
    show(stop) {
      current = stop;
      range.valueAsNumber = stop.x;
      // Moving the other threshold may change this one just as its box gets the focus. Keep the text
      // selected, so that typing still replaces it.
      const selected = box.value !== "" && box.selectionStart === 0 && box.selectionEnd === box.value.length;
      box.value = range.ariaValueText = String(stop.p);
      if (selected) box.setSelectionRange(0, box.value.length);
    },
  };
}
