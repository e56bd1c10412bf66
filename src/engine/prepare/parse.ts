/**
 * Where Field Parse (guide 7.2.3) cuts: after a number of characters or at a separator, counted from either
 * end.
 */
interface Cut {
  at: number | string;
  from: "start" | "end";
}

/**
 * The two parts of a value, in reading order. A value with nowhere to cut becomes the first part if `from` is
 * "start", and the second if it is "end".
 */
export function splitValue(value: string, { at, from }: Cut): [string, string] {
  if (typeof at === "number") {
    const characters = Array.from(value);
    const place = from === "start" ? at : Math.max(0, characters.length - at);
    return [characters.slice(0, place).join(""), characters.slice(place).join("")];
  }
  const place = from === "start" ? value.indexOf(at) : value.lastIndexOf(at);
  if (place < 0) return from === "start" ? [value, ""] : ["", value];
  return [value.slice(0, place), value.slice(place + at.length)];
}
