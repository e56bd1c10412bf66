import anyAscii from "any-ascii";

const LANGUAGES = "en it fr de es pt nl pl ro sv da fi cs hu el ru uk tr".split(" ");

const plain = (word: string): string =>
  anyAscii(word)
    .toLowerCase()
    .replace(/[^a-z]/g, "");

let months: Map<string, number> | undefined;

/** Each name of a month, alone and as it is inflected in a date, and every abbreviation of three letters or more. */
function monthsByName(): Map<string, number> {
  const names = new Map<string, number>();
  const forms: Intl.DateTimeFormatOptions[] = [
    { month: "long" },
    { month: "long", day: "numeric" },
    { month: "short" },
  ];
  for (const format of LANGUAGES.flatMap((language) =>
    forms.map((form) => new Intl.DateTimeFormat(language, { ...form, timeZone: "UTC" })),
  )) {
    for (let month = 1; month <= 12; month++) {
      const name = plain(
        format.formatToParts(Date.UTC(2000, month - 1, 15)).find(({ type }) => type === "month")?.value ?? "",
      );
      // An abbreviation keeps the meaning that it has in the first language: "mar" is March, though it begins the Finnish November.
      for (let end = 3; end <= name.length; end++)
        if (!names.has(name.slice(0, end))) names.set(name.slice(0, end), month);
    }
  }
  return names.set("mrz", 3);
}

/** The month that a word names in a common European language, from 1; or 0. */
export function monthNamed(word: string): number {
  return /\p{L}{3}/u.test(word) ? ((months ??= monthsByName()).get(plain(word)) ?? 0) : 0;
}
