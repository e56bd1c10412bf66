import { sharedInts } from "../../columns/arrays.ts";
import { type Dictionary, valuesOf } from "../../columns/dictionary.ts";
import { DictionaryBuilder } from "../../columns/dictionary-builder.ts";
import type { Variable } from "../../columns/variable.ts";

const joined = new WeakMap<Variable, Variable>();

/** Two coordinates as one variable, whose values are "first second". */
export function pointsOf(name: string, first: Variable, second: Variable): Variable {
  const known = joined.get(first);
  if (known?.name === name) return known;
  const builder = new DictionaryBuilder();
  const [xs, ys] = [valuesOf(first.dictionary), valuesOf(second.dictionary)];
  const ofSide = (side: "a" | "b"): Int32Array => {
    const codes = sharedInts(first[side].length);
    first[side].forEach((x, row) => {
      const y = second[side][row];
      codes[row] = (x | y) < 0 ? -1 : builder.add(`${xs[x]} ${ys[y]}`);
    });
    return codes;
  };
  const a = ofSide("a");
  const b = first.a === first.b ? a : ofSide("b");
  const points = { name, a, b, size: builder.size, dictionary: builder.finish() };
  joined.set(first, points);
  return points;
}

const RADIANS = Math.PI / 180;
const EARTH_RADIUS = 6_371_000;

/**
 * The distance in metres between two points, on the plane that touches the Earth there. Latitude is first if
 * it can be.
 */
export function distanceBetween(points: Dictionary): (x: number, y: number) => number {
  const values = valuesOf(points);
  const axes = [0, 1].map((axis) => Float64Array.from(values, (point) => Number(point.split(" ")[axis])));
  const [latitude, longitude] = axes[0].some((degrees) => Math.abs(degrees) > 90) ? axes.reverse() : axes;
  return (x, y) => {
    const east = (longitude[x] - longitude[y]) * Math.cos((RADIANS * (latitude[x] + latitude[y])) / 2);
    return EARTH_RADIUS * RADIANS * Math.hypot(latitude[x] - latitude[y], east);
  };
}
