import { ERROR_RATE, spoil } from "../noise.ts";
import { type Shape, streams, twoFiles } from "../shape.ts";
import { between, madeUpWords, words, zipf } from "../vocabulary.ts";

const TRADES = Object.entries({
  "41.20": "CONSTRUCTION BUILDERS DEVELOPMENTS",
  "47.11": "STORES MARKET TRADING",
  "56.10": "RESTAURANT CATERING KITCHEN",
  "49.41": "TRANSPORT LOGISTICS HAULAGE",
  "62.01": "SOFTWARE SYSTEMS TECHNOLOGIES",
  "70.22": "CONSULTING MANAGEMENT ASSOCIATES",
  "25.62": "ENGINEERING MANUFACTURING METALWORKS",
  "68.20": "PROPERTIES ESTATES INVESTMENTS",
  "45.20": "MOTORS GARAGE AUTOMOTIVE",
  "10.71": "BAKERY FOODS CONFECTIONERY",
  "18.12": "PRINTING PRESS GRAPHICS",
  "01.11": "FARMS AGRICULTURE GROWERS",
}).map(([sector, names]) => ({ sector, names: words(names) }));
const EXTRAS = words("INTERNATIONAL BROTHERS SERVICES GROUP NATIONAL GENERAL NORTHERN UNITED");
/** The spellings of each legal form; A uses the first. */
const LEGAL_FORMS = [
  ["LIMITED", "LTD", "LTD."],
  ["AND COMPANY", "& CO", "& CO."],
  ["INCORPORATED", "INC", "INC."],
  ["PLC", "P.L.C."],
];
// prettier-ignore
const SHORT: Record<string, string> = {
  INTERNATIONAL: "INTL", BROTHERS: "BROS", SERVICES: "SVCS", GROUP: "GRP", NATIONAL: "NATL", GENERAL: "GEN",
  CONSTRUCTION: "CONSTR", ENGINEERING: "ENG", MANUFACTURING: "MFG", MANAGEMENT: "MGMT", ASSOCIATES: "ASSOC",
  TECHNOLOGIES: "TECH", STREET: "ST", ROAD: "RD", AVENUE: "AVE", LANE: "LN",
};
const WAYS = words("STREET STREET ROAD ROAD AVENUE LANE");

/** Business registers: B abbreviates, reorders words, drops legal forms and has another year's turnover. */
export const firms: Shape = {
  name: "firms",
  overlap: 0.7,
  files(options) {
    const vocabulary = streams(options.seed, "vocabulary")(0);
    const founder = zipf(madeUpWords(vocabulary, Math.min(200_000, 500 + options.size), 2, 3), 40);
    const street = zipf(madeUpWords(vocabulary, 3000, 2, 3), 20);
    const town = zipf(madeUpWords(vocabulary, 400, 2, 4), 3);
    const trade = zipf(TRADES, 4);
    const legalForm = zipf(LEGAL_FORMS, 0.6);
    const entities = streams(options.seed, "firms");
    const buildings = streams(options.seed, "buildings");

    return twoFiles(options, words("name address town sector turnover"), (entity, noise, side) => {
      const random = entities(entity);
      const inB = (chance: number): boolean => side === "b" && noise.chance(chance);
      const write = (parts: string[]): string =>
        spoil(parts.map((part) => (inB(0.6) && SHORT[part]) || part).join(" "), ERROR_RATE[side], noise);

      const { sector, names } = trade(random);
      const name = [founder(random), ...(random.chance(0.25) ? [founder(random)] : []), random.pick(names)];
      if (random.chance(0.3)) name.push(random.pick(EXTRAS));
      const spellings = legalForm(random);
      if (inB(0.12)) name.push(...name.splice(0, 1));
      if (!inB(0.2)) name.push(side === "a" ? spellings[0] : noise.pick(spellings));

      // Some firms share an office block with their neighbours in id.
      const site = buildings(random.chance(0.15) ? entity - (entity % 8) : entity);
      const place = town(site);
      const premises = inB(0.07) ? noise : site;
      const [number, ...way] = [String(between(premises, 1, 220)), street(premises), premises.pick(WAYS)];
      const address = inB(0.15) ? `${write(way)}, ${number}` : `${number} ${write(way)}`;

      const turnover = between(random, 1000, 9999) * random.pick([10, 100, 100, 100, 1000, 1000, 10_000]);
      const reported = inB(0.7) ? Math.round(turnover * (0.85 + 0.3 * noise.next())) : turnover;
      return [
        write(name),
        address.trim(),
        write([place]),
        inB(0.08) ? trade(noise).sector : sector,
        noise.chance(0.05) ? "" : String(reported),
      ];
    });
  },
};
