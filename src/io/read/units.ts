import type { Row } from "./batch.ts";
import { holdsMeasurements, isMeasurement, isMissingWord } from "./cell-kinds.ts";

const UNITS = new Set(
  `% ‰ ° °c °f ℃ # pct percent percentage ppm ppb count number num nr integer int numeric decimal float n
  g kg mg µg μg ug ng pg t lb lbs oz st gram kilo kilogram tonne ton pound ounce
  m cm mm km µm μm nm in inch inches ft feet yd mi mile metre meter centimetre centimeter kilometre kilometer
  ha acre sqm sqft l ml dl cl fl hl cc litre liter gal mol mmol µmol μmol umol nmol pmol meq iu u
  s ms sec second min minute h hr hrs hour d day wk week mo month y yr yrs year date time datetime
  anni anno mesi giorni ore ans année années mois jours jahr jahre monate tage años meses días anos jaar
  mmhg pa kpa hpa bar psi bpm hz rpm mph kph w kw mw kwh mwh v j kj cal kcal db deg degree degc celsius
  eur usd gbp chf jpy cny cad aud nzd sek nok dkk pln czk huf ron rub inr brl mxn zar krw euro dollar cent
  thousand million billion k mio bn person people point score pcs unit capita annum`.split(/\s+/),
);
/** Such as yyyy-mm-dd, hh:mm, gg/mm/aaaa and TT.MM.JJJJ. */
const DATE_PATTERN = /^(?=.*(yy|mm|hh|aaaa|jjjj))(([ymdhsgajt])\3{0,3}(?!\3)[-/.: ]?){1,7}$/i;
/** What a row of units has in a column that has no unit. */
const FILLER =
  /^([-–—.]+|n\/?a|none|text|string|char|code|id|units?|unità|unités?|unidad(es)?|einheit|m\/f|f\/m|y\/n|yes\/no):?$/i;
const BRACKETED = /^[([](.*)[)\]]$/;

const isUnitWord = (word: string): boolean =>
  UNITS.has(word) || (word.length > 3 && UNITS.has(word.replace(/s$/, ""))) || /^\p{Sc}$/u.test(word);

/** A unit, or one made of several: "kg/m2", "in years", "1000 EUR". A quantity, such as "70 kg", is none. */
function isUnit(cell: string): boolean {
  const text = cell.replace(BRACKETED, "$1").trim().toLowerCase();
  if (text.length > 40 || isMissingWord(text)) return false;
  const words = text
    .replace(/^(in |x? ?1[,.']?000 )/, "")
    .split(/ per |[ /·*]+/)
    .map((word) => word.replace(/(?<=\p{L})(\^?-?[123]|[²³]|\.)$/u, ""));
  return DATE_PATTERN.test(text) || words.every(isUnitWord);
}

/**
 * Whether the row under the header gives the units of the `records` below it. It does if a unit stands above
 * a column of measurements, and no cell could be a person's value. It is doubtful if it has both.
 */
export function judgeUnits(row: Row, records: readonly Row[]): "units" | "doubtful" | "record" {
  const filled = row.cells.flatMap((cell, column) => (cell === "" ? [] : [{ cell, column }]));
  const recurs = (cell: string, column: number): boolean =>
    records.some(({ cells }) => cells[column] === cell);
  const remarks = filled.filter(
    ({ cell, column }) =>
      BRACKETED.test(cell) &&
      !isMissingWord(cell) &&
      !isMeasurement(cell.slice(1, -1)) &&
      !recurs(cell, column),
  );
  const units = filled.filter(
    ({ cell, column }) => isUnit(cell) && !recurs(cell, column) && holdsMeasurements(records, column),
  );
  if (units.length === 0) return remarks.length === filled.length ? "doubtful" : "record";
  const rest = filled.filter((item) => !units.includes(item) && !remarks.includes(item));
  // Outside a column of measurements, "Day", "Ha" and "Min" are names.
  const valueless = rest.every(
    ({ cell }) => FILLER.test(cell) || (DATE_PATTERN.test(cell) && /yy|[-/.:]/i.test(cell)),
  );
  // A single letter may be a slip of the hand.
  const clear = units.length > 1 || !/^\p{L}$/u.test(units[0].cell);
  return valueless && clear ? "units" : "doubtful";
}
