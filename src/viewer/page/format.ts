/** Never rounds up to 100%, which would read as no gap or no error. */
export function percent(share: number, digits = 1): string {
  return `${(share < 1 ? Math.min(100 * share, 100 - 10 ** -digits) : 100).toFixed(digits)}%`;
}

export const signed = (bits: number): string => `${bits < 0 ? "−" : "+"}${Math.abs(bits).toFixed(1)}`;

/** Never rounds to 0 or 1, which would read as certainty. */
export function probability(p: number): string {
  if (p > 0 && p < 0.001) return p.toExponential(1);
  return p > 0.9999 && p < 1 ? "> 0.9999" : p.toFixed(4);
}

export const shortened = (text: string, most: number): string =>
  [...text].length > most ? `${[...text].slice(0, most - 1).join("")}…` : text;

/** The probability at a whole number of the log-odds axis: 0.01, 0.1, 0.5, 0.9, 0.99. */
export function oddsTick(x: number): string {
  return x === 0 ? "0.5" : (x < 0 ? 10 ** x : 1 - 10 ** -x).toFixed(Math.abs(x));
}
