import { expect, test } from "vitest";
import type { Origin } from "../../../src/engine/columns/association.ts";
import { cellOf, datasetOf, DEFAULT_MISSING } from "../../../src/engine/columns/dataset.ts";
import { columnFrom } from "../../../src/engine/prepare/derive.ts";

const dataset = (text: string) => {
  const [names, ...rows] = text.split("\n").map((line) => line.trim().split("|"));
  return datasetOf(names, rows);
};

function derived(origin: Origin, own: string, other = "x") {
  const column = columnFrom(origin, dataset(own), dataset(other), DEFAULT_MISSING);
  return Array.from(column.codes, (_, row) => cellOf(column, row));
}

test("a date from its parts, with zeros for those that are not known", () => {
  expect(
    derived({ as: "date", columns: ["y", "m", "d"] }, "d|m|y\n2|4|1997\n02.0|aprile|1997.0\n99|NA|1997\n||"),
  ).toEqual(["1997-04-02", "1997-04-02", "1997-00-00", ""]);
});

test("an age changes on the birthday", () => {
  expect(
    derived(
      { as: "age", columns: ["born"], on: "2021-06-30" },
      "born\n30/06/1980\n01/07/1980\n01/07/25\n01/01/2022\nNA",
    ),
  ).toEqual(["41", "40", "95", "", ""]);
});

test("texts and lists skip what is missing, and a code with no meaning becomes missing", () => {
  const file = "n|street\n12|High St\nNA|Low St";
  expect(derived({ as: "text", columns: ["n", "street"] }, file)).toEqual(["12 High St", "Low St"]);
  expect(derived({ as: "list", columns: ["street", "n"] }, file)).toEqual(["High St; 12", "Low St"]);
  expect(derived({ as: "shifted", columns: ["n"], by: -2 }, file)).toEqual(["10", ""]);
  expect(derived({ as: "recoded", columns: ["s"], codes: [["1", "M"]] }, "s\n1\n9")).toEqual(["M", ""]);
});

const parts = (names: string[], other: string) => {
  const [given, surname] = ["given", "surname"].map((part) =>
    derived(
      { as: "part", columns: ["name"], like: ["given", "surname"], part },
      ["name", ...names].join("\n"),
      other,
    ),
  );
  return given.map((name, i) => `${name}/${surname[i]}`);
};

test("a name is cut where the other file has its words, in either order", () => {
  const other =
    "given|surname\nAnna Maria|Rossi\nLuca|De Luca\nPaolo|De Santis\nAnna|Verdi\nLuca|Neri\nMaria|Rossi";
  expect(
    parts(
      [
        "Rossi Anna Maria",
        "De Santis Paolo",
        "Neri Luca",
        "Verdi, Anna",
        "Dott. Paolo De Santis",
        "Gallo Ugo",
        "Rossi",
        "NA",
      ],
      other,
    ),
  ).toEqual([
    "Anna Maria/Rossi",
    "Paolo/De Santis",
    "Luca/Neri",
    "Anna/Verdi",
    "Paolo/De Santis",
    "Ugo/Gallo",
    "/Rossi",
    "/",
  ]);
});

test("so is a name with no spaces", () => {
  expect(parts(["山田太郎", "佐々木花子"], "given|surname\n太郎|山田\n花子|佐々木")).toEqual([
    "太郎/山田",
    "花子/佐々木",
  ]);
});
