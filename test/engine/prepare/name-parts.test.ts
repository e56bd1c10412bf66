import { expect, test } from "vitest";
import { cellOf, datasetOf } from "../../../src/engine/columns/dataset.ts";
import { splitNames } from "../../../src/engine/prepare/name-parts.ts";

/** The parts of the first name, as "given|middle|surname|suffix". The other names stand in the same column. */
function partsOf(names: string[], surnameFirst = false) {
  const [column] = datasetOf(
    ["name"],
    names.map((name) => [name]),
  ).columns;
  const { given_name, middle_name, surname, suffix } = splitNames(column, surnameFirst, ["", "NOT KNOWN"]);
  return [given_name, middle_name, surname, suffix].map((part) => cellOf(part, 0)).join("|");
}

test.each([
  ["Anna Rossi", "Anna||Rossi|"],
  ["Anna Maria Lucia Rossi", "Anna|Maria Lucia|Rossi|"],
  ["Rossi, Anna Maria", "Anna|Maria|Rossi|"],
  ["Rossi Bianchi,Anna", "Anna||Rossi Bianchi|"],
  ["Jan van der Berg", "Jan||van der Berg|"],
  ["Dr. Anna Rossi", "Anna||Rossi|"],
  ["J.R. Smith", "J.|R.|Smith|"],
  ["John Smith Jr", "John||Smith|Jr"],
  ["John Smith, Jr.", "John||Smith|Jr."],
  ["Smith, John III", "John||Smith|III"],
  ["Mary-Ann O'Neil", "Mary-Ann||O'Neil|"],
  ["Иван Петров", "Иван||Петров|"],
  ["NOT KNOWN", "|||"],
  ["", "|||"],
  ["- ?", "|||"],
])("%j, in a file that puts the given name first, is %s", (name, parts) => {
  expect(partsOf([name])).toBe(parts);
});

test.each([
  ["Rossi Anna Maria", "Anna|Maria|Rossi|"],
  ["De Luca Anna", "Anna||De Luca|"],
  ["Rossi, Anna", "Anna||Rossi|"],
])("%j, in a file that puts the surname first, is %s", (name, parts) => {
  expect(partsOf([name], true)).toBe(parts);
});

const OTHERS = ["Ana Lopez", "Ana Ruiz", "Luis Garcia", "Luis Lopez", "Eva Garcia"];

test.each([
  ["a lone given name", "Ana", "Ana|||"],
  ["a lone surname", "Garcia", "||Garcia|"],
  ["a lone word that no other name has", "Zubizarreta", "||Zubizarreta|"],
  ["a second surname", "Eva Garcia Ruiz", "Eva||Garcia Ruiz|"],
  ["a second given name", "Eva Ana Ruiz", "Eva|Ana|Ruiz|"],
  ["a name in the other order", "Garcia Ana", "Ana||Garcia|"],
  ["a surname that is a given name too", "Eva Luis", "Eva||Luis|"],
])("the other names tell %s", (_, name, parts) => {
  expect(partsOf([name, ...OTHERS])).toBe(parts);
});
