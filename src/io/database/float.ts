/** A 32-bit float in the fewest digits that read back as it: 0.1, not 0.10000000149. Nine always suffice. */
export function floatText(value: number): string {
  const float = Math.fround(value);
  let digits = 1;
  while (digits < 9 && Math.fround(Number(float.toPrecision(digits))) !== float) digits++;
  return String(Number(float.toPrecision(digits)));
}
