/** The 3-grams of a value with `##` at both ends. */
export function gramsOf(value: string): string[] {
  const padded = [..."##", ...value, ..."##"];
  return padded.slice(2).map((last, i) => padded[i] + padded[i + 1] + last);
}
