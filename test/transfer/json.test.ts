import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { JsonSplitter } from "../../src/transfer/json-splitter.ts";
import { documentsIn, imported, utf16, windows1252, type Content } from "./support.ts";

const ITEMS = [
  { name: 'Zoë "]}" €\\', tags: ["a", { b: null }] },
  { price: -1.5, features: [] },
];
const PRETTY = JSON.stringify(ITEMS, null, 2);
const LINES = ITEMS.map((item) => `${JSON.stringify(item)}\n`).join("");

describe("a file as people save it gives the same documents", () => {
  test.each<[string, Content, string]>([
    ["an array", JSON.stringify(ITEMS), "json"],
    ["indented", PRETTY, "json"],
    ["CRLF and a UTF-8 mark", `\uFEFF${PRETTY.replaceAll("\n", "\r\n")}\r\n`, "json"],
    ["UTF-16LE", utf16(`\uFEFF${PRETTY}`, "le"), "json"],
    ["UTF-16BE without a mark", utf16(PRETTY, "be"), "json"],
    ["Windows-1252", windows1252(PRETTY), "json"],
    ["gzip", gzipSync(PRETTY), "json"],
    [
      "indented objects one after another",
      ITEMS.map((item) => JSON.stringify(item, null, 2)).join("\n"),
      "json",
    ],
    ["JSON Lines", LINES, "jsonl"],
    ["JSON Lines without a final line break", LINES.trimEnd(), "jsonl"],
    ["JSON Lines with CRLF and blank lines", `\n${LINES.replaceAll("\n", "\r\n\r\n")}`, "jsonl"],
    ["JSON Lines with CR", LINES.replaceAll("\n", "\r"), "jsonl"],
    ["JSON Lines in UTF-16, gzipped", gzipSync(utf16(`\uFEFF${LINES}`, "le")), "jsonl"],
  ])("%s", async (_name, content, format) => {
    expect(await imported(content)).toMatchObject({ documents: ITEMS, format });
  });
});

test("one object is one document, and an empty array is none", async () => {
  expect(await documentsIn(JSON.stringify({ features: ITEMS }, null, 2))).toEqual([{ features: ITEMS }]);
  expect(await documentsIn(" [ ] ")).toEqual([]);
});

test("long integers keep their digits", async () => {
  const text =
    '[{"a":9007199254740991,"b":"12345678901234567890"},\n{"a":\n[-12345678901234567890,1e999,1e30,-0]}]';
  const { documents, notes } = await imported(text);
  expect(documents).toEqual([
    { a: 9007199254740991, b: "12345678901234567890" },
    { a: ["-12345678901234567890", "1e999", 1e30, 0] },
  ]);
  expect(notes).toEqual(["line 3 and 1 more: kept a number as text, since it is too long for a double"]);
});

test("what cannot be kept is noted", async () => {
  const { documents, notes } = await imported('{"a":1,"a":2}\n{"_id":"5f1d","__proto__":{"a":"\\":"}}\n');
  expect(JSON.stringify(documents)).toBe('[{"a":2},{"__proto__":{"a":"\\":"}}]');
  expect(notes).toEqual([
    expect.stringMatching(/^line 1: .* twice/),
    expect.stringMatching(/^line 2: left out _id/),
  ]);
});

describe("GeoJSON", () => {
  const geometry = { type: "Point", coordinates: [6.96, 50.94] };
  const features = [
    { type: "Feature", id: 1, properties: { name: "Köln", type: "city" }, geometry },
    { geometry: null, id: 2, properties: { id: "b", geometry: "none" }, type: "Feature" },
  ];
  const expected = [
    { id: 1, name: "Köln", type: "city", geometry },
    { id: 2, geometry: null, properties: { id: "b", geometry: "none" } },
  ];

  test.each([
    ["compact", JSON.stringify({ type: "FeatureCollection", features })],
    ["with the type last", JSON.stringify({ features, type: "FeatureCollection" }, null, 2)],
    [
      "a feature on each line",
      `{"type":"FeatureCollection","features":[${features.map((f) => JSON.stringify(f)).join(",\n")}]}`,
    ],
  ])("gives a document for each feature: %s", async (_name, text) => {
    const { documents, format, notes } = await imported(text);
    expect([documents, format, notes]).toEqual([expected, "geojson", []]);
  });

  test("notes the collection's own members, and can be kept whole", async () => {
    const whole = { type: "FeatureCollection", features, name: "cities" };
    expect((await imported(JSON.stringify(whole))).notes).toEqual([
      'left out "name" of the feature collection: "cities"',
    ]);
    expect(await documentsIn(JSON.stringify(whole), { format: "json" })).toEqual([whole]);
    expect(await documentsIn(JSON.stringify({ map: whole }))).toEqual([{ map: whole }]);
  });
});

test.each([
  ['[\n{"a":1},\n]', /^line 3: invalid JSON: remove the comma before "]"/],
  ['[\n{"a":1,\n}]', /^line 3: invalid JSON: remove the comma before "}"/],
  ['[{"a":1}\n{"a":2}]', /^line 2: invalid JSON: expected a comma/],
  ['[{"a":1},\n{"a":\n NaN}]', /^line 3: invalid JSON: expected a value, but found "NaN"/],
  ["[{\n'a':1}]", /^line 2: invalid JSON: expected a name in double quotes/],
  ['[{"a":1},\n{"a":"x\n"}]', /^line 2: invalid JSON: the string "x is not closed/],
  ['[{"a":1},\n// note\n{"a":2}]', /^line 2: invalid JSON: remove the comment/],
  ['[{"a":1},\n{"a":', /^line 2: invalid JSON: it ends too early/],
  ['[{"a":1}', /^line 1: invalid JSON: the array is never closed/],
  ['{"a":1}\n\n{"a":2\n{"a":3}\n', /^line 3: invalid JSON/],
  ['[{"a":1},\n5]', /^line 2: 5 is not an object/],
  [`{"a":${"[".repeat(5000)}${"]".repeat(5000)}}`, /^line 1: .* nests deeper/],
])("malformed file %# is refused with its line and cause", async (text, message) => {
  await expect(imported(text)).rejects.toThrow(message);
});

test("the splitter agrees with JSON.parse however its text is cut", () => {
  const property = fc.property(fc.array(fc.jsonValue()), fc.integer({ min: 1, max: 9 }), (values, size) => {
    const text = JSON.stringify(values, null, size % 2);
    const parsed: unknown[] = [];
    const splitter = new JsonSplitter(
      { element: (piece) => parsed.push(JSON.parse(piece)), value: (piece) => expect.fail(piece) },
      false,
    );
    for (let at = 0; at < text.length; at += size) splitter.push(text.slice(at, at + size));
    splitter.end();
    expect(parsed).toEqual(JSON.parse(text));
  });
  fc.assert(property, { seed: 1 });
});
