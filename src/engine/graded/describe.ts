import { agreeing } from "./train/evidence.ts";
import type { Training } from "./train/train.ts";

const MOST_NAMED = 3;

/** The classes beyond random pairs and plain matches, in words: what the related share, and where matches differ. */
export function describeClasses(names: readonly string[], { mixture, scales }: Training): string[] {
  const line = (
    role: string,
    lead: string,
    named: (agreement: number, chance: number) => boolean,
  ): string[] => {
    const classes = mixture.classes.slice(2).filter((one) => one.role === role);
    const groups = classes.map(({ levels }) =>
      names
        .filter((_, j) => named(agreeing(scales[j], levels[j]), agreeing(scales[j], scales[j].u)))
        .join(" + "),
    );
    const distinct = [...new Set(groups.filter(Boolean))];
    const more = distinct.length > MOST_NAMED ? `; and ${distinct.length - MOST_NAMED} more` : "";
    return distinct.length > 0 ? [`${lead} ${distinct.slice(0, MOST_NAMED).join("; ")}${more}`] : [];
  };
  return [
    ...line(
      "related",
      "Guards against records that are not the same, yet share",
      (agreement, chance) => agreement > (1 + chance) / 2,
    ),
    ...line(
      "match",
      "Allows for matches that differ on",
      (agreement, chance) => agreement < chance + 0.15 && chance < 0.15,
    ),
  ];
}
