import { describe, expect, test } from "vitest";
import { findFigures } from "../../web/plot/figures.ts";
import { layOut } from "../../web/plot/graph-layout.ts";
import { cellText, columnsOf } from "../../web/results/columns.ts";
import { preview, valueAt } from "../../web/results/values.ts";

const pathsOf = (rows: unknown[]): string[] => columnsOf(rows).map(({ path }) => path.join("."));

describe("columns", () => {
  test("come from all rows, with the key first and the revision last", () => {
    const rows = [...Array.from({ length: 5000 }, () => ({ _rev: "r", a: 1, _key: "k" })), { late: true }];
    expect(pathsOf(rows)).toEqual(["_key", "a", "late", "_rev"]);
  });

  test("open up an attribute only if it never holds anything but objects", () => {
    expect(
      pathsOf([
        { a: { x: 1 }, b: { x: 1 }, c: {} },
        { a: null, b: 2 },
      ]),
    ).toEqual(["a.x", "b", "c"]);
  });

  test("are one for the whole row unless all rows are objects", () => {
    expect(pathsOf([{ a: 1 }, 2])).toEqual([""]);
    expect(pathsOf([{}, null])).toEqual([""]);
  });

  test("treat inherited names as ordinary", () => {
    const row: unknown = JSON.parse('{ "__proto__": 1 }');
    expect(pathsOf([row, { constructor: 2 }])).toEqual(["__proto__", "constructor"]);
    expect([valueAt(row, ["__proto__"]), valueAt(row, ["constructor"])]).toEqual([1, undefined]);
  });
});

describe("cells", () => {
  test("tell a missing value, null and an empty string apart", () => {
    expect([undefined, null, "", "a", { b: [1, "c"] }].map(cellText)).toEqual([
      "",
      "null",
      '""',
      "a",
      '{b: [1, "c"]}',
    ]);
  });

  test("cut a long value short", () => {
    expect(
      preview(
        Array.from({ length: 1000 }, (_, index) => index),
        10,
      ),
    ).toBe("[0, 1, 2, 3, …]");
  });
});

describe("figures", () => {
  const [a, b] = [
    { _id: "v/a", lat: 1, lng: 2 },
    { _id: "v/b", at: { latitude: 3, longitude: 4 } },
  ];
  const edge = { _id: "e/1", _from: "v/a", _to: "v/b" };

  test("count each document of overlapping paths once", () => {
    const { edges, vertices, places } = findFigures([
      { vertices: [a], edges: [] },
      { vertices: [a, b], edges: [edge] },
      edge,
    ]);
    expect(edges).toEqual([edge]);
    expect([...vertices.keys()]).toEqual(["v/a", "v/b"]);
    expect(places).toEqual([
      { position: [2, 1], value: a },
      { position: [4, 3], value: b },
    ]);
  });

  test("include GeoJSON, and no coordinates that are not on Earth", () => {
    const ring = [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 0],
    ];
    const point = { name: "here", geometry: { type: "Point", coordinates: [5, 6] } };
    const { places, lines } = findFigures([
      point,
      { type: "MultiPolygon", coordinates: [[ring], [ring]] },
      { lat: 91, lon: 0 },
      { lat: "1", lon: 0 },
    ]);
    expect(places).toEqual([{ position: [5, 6], value: point }]);
    expect(lines).toEqual([ring, ring]);
  });

  test("say when there are too many to draw", () => {
    const { places, isCut } = findFigures(Array.from({ length: 20_001 }, () => ({ lat: 0, lon: 0 })));
    expect([places.length, isCut]).toEqual([20_000, true]);
  });

  test("get finite places, also with loops and parallel edges", () => {
    const { nodes, links } = layOut([edge, edge, { _from: "v/a", _to: "v/a" }]);
    expect([nodes.length, links.length]).toEqual([2, 3]);
    expect(nodes.every(({ x, y }) => Number.isFinite(x + y))).toBe(true);
  });
});
