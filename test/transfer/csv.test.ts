import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { CsvParser } from "../../src/transfer/csv-parser.ts";
import { documentsIn, fileOf, imported, utf16, windows1252, type Content, type Options } from "./support.ts";

const CLEAN =
  'code,name,zip,price,open\n0E8,"Zoë, ""Z"" €",00501,1234.5,true\nSFO,"two\nlines",94128,-0.25,false\n';
const SEMICOLONS =
  'code;name;zip;price;open\n0E8;"Zoë, ""Z"" €";00501;1234,5;TRUE\nSFO;"two\nlines";94128;-0,25;FALSE\n';
const TABS = SEMICOLONS.replaceAll(";", "\t").replace(/(\d),/g, "$1.");
const EXPECTED = [
  { code: "0E8", name: 'Zoë, "Z" €', zip: "00501", price: 1234.5, open: true },
  { code: "SFO", name: "two\nlines", zip: "94128", price: -0.25, open: false },
];

describe("a file as people save it gives the same documents", () => {
  test.each<[string, Content]>([
    ["clean", CLEAN],
    ["no final line break", CLEAN.trimEnd()],
    ["CRLF", CLEAN.replaceAll("\n", "\r\n")],
    ["CR", CLEAN.replaceAll("\n", "\r")],
    ["mixed line endings", CLEAN.replace("open\n", "open\r\n").replace("true\n", "true\r")],
    ["UTF-8 mark", `\uFEFF${CLEAN}`],
    ["UTF-16LE", utf16(`\uFEFF${TABS}`, "le")],
    ["UTF-16BE", utf16(`\uFEFF${CLEAN}`, "be")],
    ["UTF-16LE without a mark", utf16(CLEAN, "le")],
    ["UTF-16BE without a mark", utf16(CLEAN, "be")],
    ["Windows-1252", windows1252(CLEAN)],
    ["semicolons and decimal commas", SEMICOLONS],
    ["semicolons and decimal points", SEMICOLONS.replace(/(\d),/g, "$1.")],
    ["points between thousands", SEMICOLONS.replace("1234,5", "1.234,5")],
    ["commas between thousands", CLEAN.replace("1234.5", '"1,234.5"')],
    ["spaces between thousands", SEMICOLONS.replace("1234,5", "1\u202f234,5")],
    ["a negative in brackets", CLEAN.replace("-0.25", "(0.25)")],
    ["a trailing minus", CLEAN.replace("-0.25", "0.25-")],
    ["full-width digits", CLEAN.replace("1234.5", "１２３４．５")],
    ["tabs", TABS],
    ["pipes", TABS.replaceAll("\t", "|")],
    ["a sep= line", `sep=;\r\n${SEMICOLONS}`],
    ["a sep= line with a rare delimiter", `\uFEFFsep=^\n${TABS.replaceAll("\t", "^")}`],
    ["blank rows", `\n${CLEAN.replace("true\n", "true\n\n,,,,\n  \n")}\n\n`],
    ["a title", `Airports\n${CLEAN}`],
    ["a title with a comma, set apart", `Airports, as of May, 2024\n\n${SEMICOLONS}`],
    ["a padded title", `Airports,,,,\nExported:,2024-05-01,,,\n,,,,\n${CLEAN}`],
    ["a title with quotes", `"Small" airports\n${CLEAN}`],
    ["names of groups above the header", `Place,,Post,Trade,\n${CLEAN}`],
    ["a repeated header", CLEAN.replace("true\n", "true\ncode,name,zip,price,open\n")],
    ["trailing delimiters", CLEAN.replace(/(open|true|false)\n/g, "$1,,\n")],
    ["spaces after delimiters", CLEAN.replace(/,(?! )/g, ", ")],
    ["quoted numbers", CLEAN.replace(/,([-\d.]+)(?=,)/g, ',"$1"')],
    ["Ctrl-Z at the end", `${CLEAN}\x1a`],
    ["gzip", gzipSync(CLEAN)],
    ["all at once", gzipSync(windows1252(`sep=;\nFlughäfen\n\n${SEMICOLONS}\n`.replaceAll("\n", "\r\n")))],
  ])("%s", async (_name, content) => {
    expect(await documentsIn(content)).toEqual(EXPECTED);
  });
});

describe("types are inferred for each column", () => {
  test.each<[string[], unknown[]?]>([
    [
      ["1", "-2.5", ".5", "1e-7", "+3"],
      [1, -2.5, 0.5, 1e-7, 3],
    ],
    [
      ["0", "-0", "0.0"],
      [0, 0, 0],
    ],
    [
      ["1.5E3", "2E3"],
      [1500, 2000],
    ],
    [
      ["9007199254740991", "null"],
      [9007199254740991, null],
    ],
    [
      ["True", "FALSE"],
      [true, false],
    ],
    [["1", "00501"]],
    [["0E8", "0E9"]],
    [["1E5", "12"]],
    [["1", "9007199254740993"]],
    [["+4915112345678", "+15551234"]],
    [["1", "1e999"]],
    [["0x10", "Infinity", "NaN"]],
    [["1", "n/a"]],
    [["true", "1"]],
    [["$5", "$6.50"]],
    [["2024-01-15", "1.2.3"]],
    [["192.168.100.200"]],
    [["null", "NA"]],
  ])("%j", async (cells, values = cells) => {
    const documents = await documentsIn(`id,v\n${cells.map((cell) => `x,${cell}\n`).join("")}`);
    expect(documents.map(({ v }) => v)).toEqual(values);
  });

  test("over the whole file, whose encoding may also show only at its end", async () => {
    const rows = Array.from({ length: 4000 }, (_, i) => `${i},${"x".repeat(100)}\r\n`).join("");
    const { documents, notes, encoding } = await imported(windows1252(`v,text\r\n${rows}007,€é\r\n`));
    expect([documents[1]?.v, documents.at(-1), encoding]).toEqual([
      "1",
      { v: "007", text: "€é" },
      "windows-1252",
    ]);
    expect(notes).toEqual([
      expect.stringMatching(/^line 4002: read as Windows-1252, giving "007,€é"/),
      expect.stringMatching(/^line 4002: column "v" stays text because of "007"/),
    ]);
  });

  test("and can be overridden", async () => {
    const types = { a: "string", b: "number", c: "boolean", d: "json" } as const;
    const { documents, notes } = await imported('a;b;c;d\n1;007;yes;"[1,{}]"\n2;3,50 €;0;\n3;n/a;;null\n', {
      types,
    });
    expect(documents).toEqual([
      { a: "1", b: 7, c: true, d: [1, {}] },
      { a: "2", b: 3.5, c: false },
      { a: "3", b: null, d: null },
    ]);
    expect(notes).toEqual(['line 4: read "n/a" in column "b" as null']);
  });

  test.each<[string, Options, unknown]>([
    ["a,b\n1.234,x\n", {}, 1.234],
    ["a;b\n1,234;x\n", {}, 1.234],
    ["a;b\n1.234;2,5\n", {}, 1234],
    ["a;b\n1.234;2.5\n", {}, 1.234],
    ['a,b\n"1,234",2.5\n', {}, 1234],
    ['a,b\n1.234,"1,2"\n', {}, 1.234],
    ['a,b\n"1,5",x\n', {}, 1.5],
    ["a;b\n1.234;x\n", { decimalSeparator: "," }, 1234],
    ["a;b\n1.5;x\nn/a;y\n", { types: { a: "number" } }, 1.5],
  ])("the decimal separator of %j with %j", async (text, options, value) => {
    expect((await documentsIn(text, options))[0]?.a).toBe(value);
  });
});

describe("the header", () => {
  test("may have any names", async () => {
    const [document] = await documentsIn("__proto__,constructor,a,a,,2019\nv,w,1,2,3,4\n");
    expect(JSON.stringify(document)).toBe(
      '{"2019":4,"__proto__":"v","constructor":"w","a":1,"a_4":2,"column_5":3}',
    );
  });

  test("can be pointed at, or given", async () => {
    expect(await documentsIn("x,y\na,b\n1,2\n", { headerLine: 2 })).toEqual([{ a: 1, b: 2 }]);
    expect(await documentsIn("1,2\n3,4\n", { columns: ["a", "b"] })).toEqual([
      { a: 1, b: 2 },
      { a: 3, b: 4 },
    ]);
    expect(await documentsIn("x,y\n1,2\n", { columns: ["a", "b"], headerLine: 1 })).toEqual([{ a: 1, b: 2 }]);
  });

  test("may be alone, name one column, or start with a bracket", async () => {
    expect(await imported("a,b\n")).toMatchObject({ created: 0, columns: [{ name: "a" }, { name: "b" }] });
    expect(await documentsIn("name\nAda\nBob\n")).toEqual([{ name: "Ada" }, { name: "Bob" }]);
    expect(await documentsIn(fileOf("name\nDoe, Jo\n", "a.tsv"))).toEqual([{ name: "Doe, Jo" }]);
    expect(await documentsIn("[id],n\n1,2\n")).toEqual([{ "[id]": 1, n: 2 }]);
  });
});

test("whatever is skipped or changed is noted", async () => {
  expect((await imported("Sales\n\nitem,n,\ntea, 1,x\n\nTotal,1,\n")).notes).toEqual([
    'line 1: skipped "Sales" above the header',
    "line 2 and 1 more: skipped a blank row",
    "line 4: removed spaces around cells, here and below",
    "line 6: the last row looks like a total, but is imported like the others",
    'column 3 has no name of its own, and is called "column_3"',
  ]);
});

test.each<[string, Content, RegExp, Options?]>([
  ["too many cells", 'a,b\n"x\ny",2\n1,2,3\n', /^line 4: the row has 3 cells, but there are 2 columns/],
  ["too few cells", "a,b,c\r\n1,2,3\r\n1,2", /^line 3: the row has 2 cells/],
  ["an open quote", 'a,b\n1,2\n3,"x\n4,5\n', /^line 3: a quote is never closed/],
  ["text after a quote", 'a,b\n1,"x"y\n', /^line 2: text follows the closing quote of cell 2/],
  ["a broken header", '"a"x,b\nc,d\n', /^line 1: text follows/, { onError: "skip" }],
  ["no header", "1,Ada,30\n2,Bob,40\n", /^line 1: .* looks like data/],
  [
    "1.234 between semicolons",
    "a;b\n1;x\n1.234;y\n",
    /^line 3: "1.234" in column "a" could be 1.234 or 1234/,
  ],
  ["1,234 between commas", 'a,b\n"1,234",y\n', /^line 2: .* decimalSeparator/],
  [
    "a cell of another type",
    "a\n1\nx\n",
    /^line 3: "x" in column "a" is not a number/,
    { types: { a: "number" } },
  ],
  ["an unknown column", "a\n1\n", /no column "b" in \["a"\]/, { key: "b" }],
  [
    "mixed encodings",
    Buffer.concat([Buffer.from("a\nZoë\n"), windows1252("Zoë\n")]),
    /^line 3: .* not valid utf-8/,
  ],
  ["Windows-1251", Buffer.from("a\n\xcc\xee\xf1\xea\xe2\xe0\n", "latin1"), /^line 2: .* encoding option/],
  ["GBK", Buffer.from("a\n\xb1\xb1\xbe\xa9\n", "latin1"), /^line 2: .* encoding option/],
  ["a spreadsheet", "PK\x03\x04...", /save a spreadsheet as CSV/],
  ["binary data", Uint8Array.from({ length: 64 }, (_, i) => i % 7), /binary data/],
  ["a web page", "<!DOCTYPE html>\n<p>Not found", /HTML/],
  ["nothing", " \n", /empty/],
])("%s is refused with its cause", async (_name, content, message, options) => {
  await expect(imported(content, options)).rejects.toThrow(message);
});

test("a named encoding is used, and a NUL is no sign of binary data", async () => {
  const bytes = Buffer.from("a\n\xcc\xee\xf1\xea\xe2\xe0\0\0\n", "latin1");
  expect(await documentsIn(bytes, { encoding: "windows-1251" })).toEqual([{ a: "Москва\0\0" }]);
});

test("characters and line endings survive the borders between chunks", async () => {
  for (let shift = 0; shift < 6; shift++) {
    const padding = "x".repeat(256 * 1024 - 10 + shift);
    const { documents, notes } = await imported(`a\r\n${padding}😀\r\nend\r\n`);
    expect([documents, notes]).toEqual([[{ a: `${padding}😀` }, { a: "end" }], []]);
  }
});

test("the parser gives the same rows however its text is cut", () => {
  const cell = fc.string({ unit: fc.constantFrom("a", ",", '"', "\n", " "), maxLength: 5 });
  const property = fc.property(
    fc.array(fc.array(cell, { minLength: 1 })),
    fc.integer({ min: 1, max: 9 }),
    (rows, size) => {
      const write = (text: string): string => (/^a*$/.test(text) ? text : `"${text.replaceAll('"', '""')}"`);
      const text = rows.map((cells) => `${cells.map(write).join()}\n`).join("");
      const parsed: string[][] = [];
      const parser = new CsvParser(",", {
        row: (cells) => parsed.push(cells),
        malformed: ({ message }) => expect.fail(message),
      });
      for (let at = 0; at < text.length; at += size) parser.push(text.slice(at, at + size));
      parser.end();
      expect(parsed).toEqual(rows);
    },
  );
  fc.assert(property, { seed: 1 });
});
