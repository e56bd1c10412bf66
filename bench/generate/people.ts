import { type CalendarDate, daysInMonth, formatDate } from "../../src/engine/prepare/dates.ts";
import type { Random } from "../../src/engine/random.ts";
import { headsOfHousehold } from "./families.ts";
import { NATIONS } from "./nations.ts";
import { spoil } from "./noise.ts";
import { streams } from "./shape.ts";
import { between, compounds, type Draw, madeUpWords, weighted, words, zipf } from "./vocabulary.ts";

interface Address {
  street: string;
  postcode: string;
}

interface Person extends Address {
  given: string;
  surname: string;
  sex: "M" | "F";
  born: CalendarDate;
  nationality: string;
}

const TWINS = 0.03;
const NAMED_AFTER_FATHER = 0.08;
const SWAPPED_NAMES = 0.015;
const SWAPPED_DAY_AND_MONTH = 0.02;

/** Street addresses, with more streets and postcodes for a larger population. */
export function addresses(seed: number, population: number): Draw<Address> {
  const names = madeUpWords(
    streams(seed, "streets")(0),
    Math.min(40_000, 100 + Math.ceil(population / 20)),
    2,
    4,
  );
  const drawStreet = zipf([...names.keys()], 30);
  const kinds = words("VIA VIA VIA VIA VIALE PIAZZA CORSO");
  const postcodes = Math.min(80_000, 20 + Math.ceil(population / 400));
  return (random) => {
    const street = drawStreet(random);
    return {
      street: `${kinds[street % kinds.length]} ${names[street]} ${1 + random.below(1 + random.below(150))}`,
      // A street name recurs in a few postcodes only.
      postcode: String(10_000 + ((street * 7 + random.below(3)) % postcodes)),
    };
  };
}

function birthday(random: Random, year: number): CalendarDate {
  const month = between(random, 1, 12);
  return { year, month, day: between(random, 1, daysInMonth(year, month)) };
}

/** People in families: a head, a partner of about the same age, and their children. */
export function families(seed: number, count: number, drawAddress: Draw<Address>): (id: number) => Person {
  const heads = headsOfHousehold(seed, count);
  const household = streams(seed, "families");
  const nations = NATIONS.map(({ code, share, M, F, surnames }, index) => ({
    code,
    share,
    M: zipf(words(M), 5),
    F: zipf(words(F), 5),
    surname: zipf(compounds(streams(seed, "surnames")(index), ...surnames), 12),
  }));
  const drawNation = weighted(nations, (nation) => nation.share);

  return (id) => {
    const random = household(heads[id]);
    const nation = drawNation(random);
    const shared = { nationality: nation.code, surname: nation.surname(random), ...drawAddress(random) };
    const year = between(random, 1935, 1995);
    const members: Person[] = [];
    for (let place = 0; place <= id - heads[id]; place++) {
      const male = place === 1 ? members[0].sex === "F" : random.chance(place === 0 ? 0.7 : 0.5);
      const sex = male ? "M" : "F";
      const later = place === 0 ? 0 : place === 1 ? between(random, -5, 5) : between(random, 22, 40);
      const born =
        place > 2 && random.chance(TWINS)
          ? members[place - 1].born
          : birthday(random, Math.min(year + later, 2024));
      const taken = (name: string): boolean => members.some((member) => member.given === name);
      let given = nation[sex](random);
      while (taken(given)) given = nation[sex](random);
      const father = place === 2 && male && members.find((member) => member.sex === "M");
      if (father && random.chance(NAMED_AFTER_FATHER)) given = father.given;
      members.push({ ...shared, given, sex, born });
    }
    return members[members.length - 1];
  };
}

export const PERSON_COLUMNS = words("given_name surname sex birth_date nationality street postcode");

/** A person as a clerk takes them down, with errors at the given rate. */
export function personRecord(person: Person, dateFormat: string, rate: number, noise: Random): string[] {
  const { year, month, day } = person.born;
  const swapDate = noise.chance(SWAPPED_DAY_AND_MONTH) && day <= 12;
  const names = [person.given, person.surname];
  if (noise.chance(SWAPPED_NAMES)) names.reverse();
  const category = (value: string, wrong: string): string =>
    noise.chance(rate / 4) ? noise.pick(["", wrong]) : value;
  return [
    ...names.map((name) => spoil(name, rate, noise)),
    category(person.sex, person.sex === "M" ? "F" : "M"),
    spoil(formatDate(swapDate ? { year, month: day, day: month } : person.born, dateFormat), rate, noise),
    category(person.nationality, NATIONS[0].code),
    spoil(person.street, rate, noise),
    spoil(person.postcode, rate, noise),
  ];
}
