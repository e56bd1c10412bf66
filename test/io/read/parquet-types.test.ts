import { parquetMetadata } from "hyparquet";
import { describe, expect, test } from "vitest";
import { readRows } from "../../../src/io/read/files.ts";
import { cellWriter, isOpaque } from "../../../src/io/read/parquet/cells.ts";
import { decompressLz4 } from "../../../src/io/read/parquet/lz4.ts";
import { parquetOf } from "./parquet.ts";
import { fileOf, grid, read } from "./support.ts";

test.each([
  ["INTERVAL '14 months 3 days 4 hours 5.5 seconds'", "P1Y2M3DT4H5.5S"],
  ["INTERVAL '0 days'", "P0D"],
  ["NULL::INTERVAL", ""],
  [`'{"a": [1]}'::JSON`, '{"a": [1]}'],
  ["'00112233-4455-6677-8899-aabbccddeeff'::UUID", "00112233-4455-6677-8899-aabbccddeeff"],
  ["TIME '24:00:00'", "24:00:00"],
  ["TIME_NS '01:02:03.000000004'", "01:02:03.000000004"],
  ["'b'::ENUM('a', 'b')", "b"],
  ["'abc'::BLOB", "abc"],
])("%s is %j", async (sql, expected) => {
  expect((await grid(await parquetOf(`SELECT 'Ann' AS name, ${sql} AS x`)))[1]).toEqual(["Ann", expected]);
});

test.each(["'POINT(1 2)'::GEOMETRY", "42::VARIANT", "MAP {'a': 1}", "{'a': 1}"])(
  "%s is left out",
  async (sql) => {
    const result = await read(await parquetOf(`SELECT ${sql} AS x, 'Ann' AS name`));
    expect(result.grid).toEqual([["name"], ["Ann"]]);
    expect(result.notes).toMatch(/left out: "x"/);
  },
);

test("the types that DuckDB does not write", () => {
  expect(isOpaque({ name: "x", converted_type: "BSON" })).toBe(true);
  expect(isOpaque({ name: "x", logical_type: { type: "GEOGRAPHY" } })).toBe(true);
  const half = cellWriter({ name: "x", logical_type: { type: "FLOAT16" } });
  // The half float nearest to 0.1 is 1638 / 2^14.
  expect([1638 / 2 ** 14, 65504, -1.5, NaN].map(half)).toEqual(["0.1", "65504", "-1.5", ""]);
  expect(() => cellWriter({ name: "x" })({})).toThrow(/no text form/);
});

describe("a column that cannot be decoded", () => {
  /** Spoils columns in the last row group, after earlier groups have been read. */
  async function spoilt(...columns: number[]) {
    const query = "SELECT i + 5 AS key_dsa, 'a' || i AS a, 'b' || i AS b FROM range(3000) t(i)";
    const bytes = await parquetOf(query, "COMPRESSION gzip, ROW_GROUP_SIZE 2048");
    const group = parquetMetadata(Uint8Array.from(bytes).buffer).row_groups[1];
    for (const column of columns) {
      const start = Number(group.columns[column].meta_data?.data_page_offset);
      bytes.fill(0xff, start + 40, start + 80);
    }
    return bytes;
  }

  test("is left out whole, and the others are read", async () => {
    const result = await read(await spoilt(1));
    expect(result.grid.flat()).toEqual(["b", ...Array.from({ length: 3000 }, (_, i) => `b${i}`)]);
    expect(result.keys.at(-1)).toBe(3004);
    expect(result.notes).toMatch(/damaged.*left out: "a"\./);
  });

  test("is an error if no other is left, or in a side file", async () => {
    await expect(read(await spoilt(0, 1, 2))).rejects.toThrow(/Parquet file is damaged/);
    await expect(readRows(fileOf(await spoilt(1)), {}, true)).rejects.toThrow(/A column cannot be read/);
  });
});

test.each(["uncompressed", "snappy", "gzip", "zstd", "brotli", "lz4"])(
  "empty columns in %s",
  async (codec) => {
    const bytes = await parquetOf("SELECT 'Ann' AS a, NULL::TEXT AS b, '' AS c", `COMPRESSION ${codec}`);
    expect((await grid(bytes))[1]).toEqual(["Ann", "", ""]);
  },
);

describe("LZ4", () => {
  // The literals "ab", a copy of 6 bytes from 2 back, and the literals "cdefg".
  const block = "22 6162 0200 50 6364656667";
  const unpack = (hex: string, length: number) =>
    Buffer.from(decompressLz4(Buffer.from(hex.replaceAll(" ", ""), "hex"), length)).toString();

  test.each([
    ["a bare block", block, "ababababcdefg"],
    ["a bare block with a long literal", `f0 01 ${"78".repeat(16)}`, "x".repeat(16)],
    ["Hadoop's blocks", `0000000d 0000000b ${block} 00000001 00000002 1068`, "ababababcdefgh"],
    ["a Hadoop block in two pieces", `0000000e 0000000b ${block} 00000002 1068`, "ababababcdefgh"],
    ["a frame", `04224d18 604082 0b000000 ${block} 00000000`, "ababababcdefg"],
    [
      "a frame with a copy from a stored block",
      "04224d18 4040c0 02000080 6162 05000000 000200 1063 00000000",
      "abababc",
    ],
  ])("%s", (_, hex, expected) => expect(unpack(hex, expected.length)).toBe(expected));

  test("a page of another length is refused", () => {
    expect(() => unpack(block, 12)).toThrow(/not valid LZ4/);
    expect(() => unpack(block, 14)).toThrow(/not valid LZ4/);
  });
});
