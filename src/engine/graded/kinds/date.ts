import { lettersOf } from "../../compare/letters.ts";
import { slipAt } from "./edits.ts";
import type { Kind } from "./kind.ts";

/** A count of days, which need only be right for dates that lie close. */
function dayNumber(date: number): number {
  const month = Math.floor(date / 100) % 100;
  const year = Math.floor(date / 10000) - (month < 3 ? 1 : 0);
  return Math.floor(365.25 * year) + Math.floor(30.6 * ((month + 9) % 12) + 0.5) + (date % 100);
}

export const date: Kind = {
  name: "date",
  about: "A date in any common spelling",
  form: "date",
  levels: [
    ["exact", 0.8],
    ["day and month swapped", 0.01],
    ["within 3 days", 0.03],
    ["within 10 days", 0.02],
    ["one edit", 0.07],
    ["two parts equal", 0.02],
    ["within a month", 0.005],
    ["same year", 0.005],
    ["different", 0.04],
  ],
  mostDisagreement: 0.1,
  // Different events are close in time only by chance, but monthly ones share their day, and spouses their year.
  aboveChance: [1.25, 1.25, 1.25, 1.25, 20, 20, 3, 20, 20],
  looserKeys: () => [{ prefix: 4 }, { prefix: 6 }],
  grader(dictionary) {
    const letters = lettersOf(dictionary);
    const { size, offsets, bytes } = dictionary;
    const dates = new Float64Array(size);
    for (let code = 0; code < size; code++) {
      let number = offsets[code + 1] - offsets[code] === 8 ? 0 : NaN;
      for (let i = offsets[code]; i < offsets[code + 1]; i++)
        number = bytes[i] < 58 ? 10 * number + bytes[i] - 48 : NaN;
      dates[code] = number;
    }
    const days = dates.map(dayNumber);
    return (x, y) => {
      const apart = Math.abs(days[x] - days[y]);
      if (Number.isNaN(apart)) return slipAt(letters, x, y) >= 0 ? 4 : 8;
      const first = dates[x] | 0;
      const second = dates[y] | 0;
      const monthX = ((first / 100) | 0) % 100;
      const monthY = ((second / 100) | 0) % 100;
      const sameYear = ((first / 10000) | 0) === ((second / 10000) | 0);
      if (sameYear && monthX === second % 100 && monthY === first % 100) return 1;
      if (apart <= 10) return apart <= 3 ? 2 : 3;
      if (slipAt(letters, x, y) >= 0) return 4;
      if (Number(sameYear) + Number(monthX === monthY) + Number(first % 100 === second % 100) === 2) return 5;
      return apart <= 31 ? 6 : sameYear ? 7 : 8;
    };
  },
};
