import { describe, expect, it } from "vitest";
import { shapeOf } from "../../../../src/geometry/shape-cache.ts";
import type { Value } from "../../../../src/values/value.ts";
import {
  box,
  closed,
  line,
  lines,
  point,
  points,
  polygon,
  polygons,
  travel,
  type Position,
} from "../../../geometry/shapes.ts";
import { call } from "../evaluate.ts";

const RADIUS = 6_371_000;
const DEGREE = (RADIUS * Math.PI) / 180;
const SURFACE = 4 * Math.PI * RADIUS ** 2;

function resultOf(name: string, ...args: Value[]): Value {
  const { result, warnings } = call(name, ...args);
  expect(warnings).toEqual([]);
  return result;
}

const numberOf = (name: string, ...args: Value[]): number => resultOf(name, ...args) as number;

const square = polygon(box(0, 0, 10, 10));
const frame = polygon(box(0, 0, 10, 10), box(4, 4, 6, 6));
const arctic = polygon(closed([0, 80], [120, 80], [-120, 80]));
const pacific = polygon(box(170, -10, -170, 10));
const octant = polygon(closed([0, 0], [90, 0], [0, 90]));
const world = polygon(box(-180, -90, 180, 90));
const antarctica = polygon(closed([180, -70], [60, -70], [-60, -70], [-180, -70], [-180, -90], [180, -90]));
const splitAtAntimeridian = polygons([box(170, 0, 180, 10)], [box(-180, 0, -170, 10)]);

describe("distances", () => {
  it("DISTANCE follows the great circle", () => {
    expect(numberOf("DISTANCE", 52.5163, 13.3777, 50.9322, 6.94)).toBe(476918.89688380965);
    expect(numberOf("DISTANCE", 0, 179.5, 0, -179.5)).toBeCloseTo(DEGREE, 6);
    expect(numberOf("DISTANCE", 89, 0, 89, 180)).toBeCloseTo(2 * DEGREE, 6);
    expect(numberOf("DISTANCE", 12, 8, -12, -172)).toBeCloseTo(180 * DEGREE, 0);
    expect(resultOf("DISTANCE", -3, 4, -3, 4)).toBe(0);
    expect(resultOf("DISTANCE", 1e308, 0, -1e308, 0)).toBeNull();
  });

  it("GEO_DISTANCE of points is DISTANCE, whichever way they are written", () => {
    const metres = numberOf("DISTANCE", 50.9, 6.9, 52.5, 13.4);
    for (const from of [[6.9, 50.9], [6.9, 50.9, 55], point([6.9, 50.9]), point([6.9, 50.9, 55])]) {
      expect(resultOf("GEO_DISTANCE", from, [13.4, 52.5])).toBe(metres);
      expect(resultOf("GEO_DISTANCE", [13.4, 52.5], from, "sphere")).toBe(metres);
    }
  });

  it.each<[string, Value, Position]>([
    ["points", points([10, 0], [30, 0]), [20, 0]],
    ["a line, by length", line([0, 0], [1, 0], [40, 0]), [20, 0]],
    [
      "lines",
      lines(
        [
          [5, -10],
          [5, -5],
        ],
        [
          [5, 5],
          [5, 10],
        ],
      ),
      [5, 0],
    ],
    ["a polygon around a pole", arctic, [0, 90]],
    ["a polygon across the antimeridian", pacific, [180, 0]],
    ["a clockwise polygon", polygon(box(-1, -1, 1, 1).toReversed()), [180, 0]],
    ["a point off the map", [370, 0], [10, 0]],
  ])("GEO_DISTANCE measures from the centroid of %s", (_, shape, centroid) => {
    expect(numberOf("GEO_DISTANCE", shape, centroid)).toBeLessThan(0.001);
  });

  it("GEO_DISTANCE knows the ellipsoid", () => {
    expect(numberOf("GEO_DISTANCE", [0, 0], [0, 90], "wgs84")).toBeCloseTo(10_001_965.729, 2);
    expect(numberOf("GEO_DISTANCE", [0, 0], [1, 0], "wgs84")).toBeCloseTo((6_378_137 * Math.PI) / 180, 6);
    expect(call("GEO_DISTANCE", [0, 0], [1, 0], "flat")).toEqual({
      result: expect.closeTo(DEGREE),
      warnings: [10],
    });
  });

  it("GEO_IN_RANGE includes both ends unless told otherwise", () => {
    const metres = numberOf("GEO_DISTANCE", [0, 0], square);
    const inRange = (...range: Value[]): Value => resultOf("GEO_IN_RANGE", [0, 0], square, ...range);
    expect([inRange(metres, metres), inRange(0, metres, false), inRange(metres, 1e7, true, false)]).toEqual([
      true,
      true,
      true,
    ]);
    expect([inRange(0, 1), inRange(metres, 1e7, false), inRange(0, metres, true, false)]).toEqual([
      false,
      false,
      false,
    ]);
  });
});

describe("GEO_AREA", () => {
  it.each<[string, Value, number]>([
    ["an octant", octant, 1 / 8],
    ["all but an octant", polygon(closed([0, 0], [0, 90], [90, 0])), 7 / 8],
    ["a hemisphere", polygon(closed([0, 0], [90, 0], [180, 0], [-90, 0])), 1 / 2],
    ["the whole map", world, 1],
    ["a line", line([0, 0], [1, 1]), 0],
  ])("measures %s on both models", (_, shape, share) => {
    expect(numberOf("GEO_AREA", shape) / SURFACE).toBeCloseTo(share, 12);
    expect(numberOf("GEO_AREA", shape, "wgs84") / 5.10065621724e14).toBeCloseTo(share, 11);
  });

  it("subtracts holes and measures tiny shapes", () => {
    const hole = numberOf("GEO_AREA", polygon(box(4, 4, 6, 6)));
    expect(numberOf("GEO_AREA", frame) + hole).toBeCloseTo(numberOf("GEO_AREA", square), 0);
    expect(numberOf("GEO_AREA", polygon(box(0, 0, 0.5 / DEGREE, 0.5 / DEGREE)))).toBeCloseTo(0.25, 5);
  });
});

describe("relations", () => {
  it.each<[string, Value, Value, boolean, boolean]>([
    ["a point inside", square, point([5, 5]), true, true],
    ["a point in a hole", frame, [5, 5], false, false],
    [
      "a point on an island in a hole",
      polygons([box(0, 0, 9, 9), box(2, 2, 8, 8)], [box(4, 4, 6, 6)]),
      [5, 5],
      true,
      true,
    ],
    ["a point that a great circle passes by", polygon(box(4, 47, 16, 54)), [10, 47], false, false],
    ["a point that a great circle takes in", polygon(box(4, 47, 16, 54)), [10, 54], true, true],
    ["a point outside a clockwise ring", polygon(box(4, 47, 16, 54).toReversed()), [0, -90], true, true],
    ["the pole", arctic, [33, 90], true, true],
    ["the antimeridian", pacific, points([180, 0], [-180, 0], [175, 1], [-175, 1]), true, true],
    ["the far side", pacific, [0, 0], false, false],
    ["a longitude past 180", polygon(box(170, -10, 190, 10)), [-175, 0], true, true],
    [
      "points in a shape that is cut at the antimeridian",
      splitAtAntimeridian,
      points([175, 5], [-175, 5]),
      true,
      true,
    ],
    ["a point in a ring that runs to the pole and back", antarctica, [20, -85], true, true],
    ["a point north of that ring", antarctica, [20, -60], false, false],
    ["a polygon on the whole map", world, square, true, true],
    ["some points", square, points([5, 5], [15, 5]), false, true],
    ["a line inside", frame, line([1, 1], [9, 1], [9, 9]), true, true],
    ["a line over a hole", frame, line([1, 5], [9, 5]), false, true],
    ["a line passing through", square, line([-5, 5], [15, 5]), false, true],
    ["a line outside", square, line([-5, 5], [-5, 15], [5, 15]), false, false],
    [
      "one of two lines",
      square,
      lines(
        [
          [1, 1],
          [2, 2],
        ],
        [
          [21, 1],
          [22, 2],
        ],
      ),
      false,
      true,
    ],
    ["a polygon over a hole", frame, polygon(box(3, 3, 7, 7)), false, true],
    ["a polygon that fills a hole", frame, polygon(box(4, 4, 6, 6)), false, false],
    ["a polygon around", square, polygon(box(-1, -1, 11, 11)), false, true],
    ["a neighbour", square, polygon(box(10, 0, 20, 10)), false, false],
  ])("GEO_CONTAINS and GEO_INTERSECTS: %s", (_, area, shape, contains, intersects) => {
    expect(resultOf("GEO_CONTAINS", area, shape)).toBe(contains);
    expect(resultOf("GEO_INTERSECTS", area, shape)).toBe(intersects);
    expect(resultOf("GEO_INTERSECTS", Array.isArray(shape) ? point(shape) : shape, area)).toBe(intersects);
  });

  it.each<[string, Value, Value, boolean]>([
    ["crossing lines", line([0, 0], [2, 2]), line([0, 2], [2, 0]), true],
    ["lines that meet at an end", line([0, 0], [2, 2]), line([2, 2], [3, 0]), true],
    ["a line that ends on another", line([7, 0], [7, 9]), line([7, 5], [9, 5]), true],
    ["overlapping lines", line([0, 0], [5, 0]), line([3, 0], [9, 0]), true],
    ["lines in a row", line([0, 0], [2, 0]), line([3, 0], [9, 0]), false],
    ["lines on opposite sides of the Earth", line([-1, 0], [1, 0]), line([180, -1], [180, 1]), false],
    ["a point on a line", point([7, 3]), line([7, 0], [7, 9]), true],
    ["a point beside a line", point([7.0000001, 3]), line([7, 0], [7, 9]), false],
    ["points in common", points([1, 1], [180, 2]), points([-180, 2], [3, 3]), true],
    ["different points", point([1, 1]), point([1, 2]), false],
  ])("GEO_INTERSECTS: %s", (_, a, b, expected) => {
    expect([resultOf("GEO_INTERSECTS", a, b), resultOf("GEO_INTERSECTS", b, a)]).toEqual([
      expected,
      expected,
    ]);
  });

  it.each<[string, Value, Value, boolean]>([
    ["elevations", point([1, 2]), point([1, 2, 3]), true],
    ["the pole", point([0, 90]), point([50, 90]), true],
    ["swapped coordinates", point([1, 2]), point([2, 1]), false],
    ["more points", points([1, 2], [3, 4]), point([1, 2]), false],
    ["a repeated position", line([0, 0], [1, 1]), line([0, 0], [0, 0], [1, 1]), true],
    ["another start", octant, polygon(closed([90, 0], [0, 90], [0, 0])), true],
    ["another direction", octant, polygon(closed([0, 0], [0, 90], [90, 0])), false],
    ["the direction of a hole", frame, polygon(box(0, 0, 10, 10), box(4, 4, 6, 6).toReversed()), true],
    ["a hole", frame, square, false],
    ["a polygon and its outline", square, line(...box(0, 0, 10, 10)), false],
  ])("GEO_EQUALS: %s", (_, a, b, expected) => {
    expect([resultOf("GEO_EQUALS", a, b), resultOf("GEO_EQUALS", b, a)]).toEqual([expected, expected]);
  });

  it("parses a large polygon once", () => {
    const ring = Array.from({ length: 20_000 }, (_, i) => travel([0, 60], i * -0.018, 10 + Math.sin(i / 50)));
    const large = polygon([...ring, ring[0]!]);
    expect([resultOf("GEO_CONTAINS", large, [0, 68]), resultOf("GEO_CONTAINS", large, [0, 72])]).toEqual([
      true,
      false,
    ]);
    expect(shapeOf(large)).toBe(shapeOf(large));
  });

  it("IS_IN_POLYGON takes either order of coordinates", () => {
    const corners = [
      [0, 0],
      [0, 20],
      [10, 20],
      [5, 10],
      [10, 0],
    ];
    expect([resultOf("IS_IN_POLYGON", corners, 2, 15), resultOf("IS_IN_POLYGON", corners, 8, 10)]).toEqual([
      true,
      false,
    ]);
    expect([
      resultOf("IS_IN_POLYGON", corners, [2, 15]),
      resultOf("IS_IN_POLYGON", corners, [15, 2]),
    ]).toEqual([true, false]);
    expect(
      resultOf(
        "IS_IN_POLYGON",
        corners.map((corner) => corner.toReversed()),
        [15, 2],
        true,
      ),
    ).toBe(true);
  });

  it.each<[string, Position[], Position, boolean]>([
    ["a point that a great circle passes by", box(4, 47, 16, 54), [10, 47.1], false],
    ["a point that a great circle takes in", box(4, 47, 16, 54), [10, 54.1], true],
    ["the antimeridian", box(170, -10, -170, 10), [179, 0], true],
    ["the far side", box(170, -10, -170, 10), [0, 0], false],
    ["the pole", closed([0, 80], [120, 80], [-120, 80]), [0, 90], true],
  ])(
    "IS_IN_POLYGON works on the sphere, with open or closed rings either way: %s",
    (_, ring, place, inside) => {
      for (const corners of [ring, ring.slice(1), ring.toReversed()]) {
        expect(resultOf("IS_IN_POLYGON", corners, place, true)).toBe(inside);
      }
    },
  );

  it("IS_IN_POLYGON reads the same corners anew when their order changes", () => {
    const corners = box(70, -5, 85, 5);
    expect(resultOf("IS_IN_POLYGON", corners, [80, 0], true)).toBe(true);
    expect(resultOf("IS_IN_POLYGON", corners, [80, 0], false)).toBe(true);
  });
});

describe("constructors", () => {
  const ring = box(0, 0, 10, 10);
  const raised = ring.map((position) => [...position, 100]);

  it.each<[string, string, Value]>([
    ["GEO_MULTIPOINT", "MultiPoint", raised],
    ["GEO_LINESTRING", "LineString", ring],
    ["GEO_MULTILINESTRING", "MultiLineString", [ring, raised]],
    ["GEO_POLYGON", "Polygon", [raised, box(1, 1, 2, 2)]],
    ["GEO_MULTIPOLYGON", "MultiPolygon", [[ring], [box(10, 10, 12, 12)]]],
  ])("%s keeps the coordinates as given", (name, type, coordinates) => {
    expect(resultOf(name, coordinates)).toEqual({ type, coordinates });
    expect(call(name, "text")).toEqual({ result: null, warnings: [1563] });
    expect(call(name, [])).toEqual({ result: null, warnings: [1542] });
  });

  it("GEO_POINT takes an elevation, and GEO_POLYGON a bare ring", () => {
    expect([resultOf("GEO_POINT", 1, 2), resultOf("GEO_POINT", 1, 2, 3)]).toEqual([
      point([1, 2]),
      point([1, 2, 3]),
    ]);
    expect(resultOf("GEO_POLYGON", ring)).toEqual(square);
  });
});

describe("bad input", () => {
  it.each<[string, Value[], number]>([
    ["DISTANCE", [null, 0, 0, 0], 1542],
    ["DISTANCE", [0, 0, "1", 0], 1542],
    ["GEO_DISTANCE", [null, null], 10],
    ["GEO_DISTANCE", [[0, 0], { type: "Feature" }], 10],
    ["GEO_DISTANCE", [[0, 0], { type: "constructor", coordinates: [0, 0] }], 10],
    ["GEO_DISTANCE", [[0, 0], point([1, 2, 3, 4])], 10],
    ["GEO_IN_RANGE", [[0, 0], [0, 0], 0, "1"], 1542],
    ["GEO_IN_RANGE", [[0, 0], [0, 0], 0, 1, 1], 1542],
    ["GEO_IN_RANGE", [[0, 0], [0, 0], 0, 1, true, null], 1542],
    ["GEO_IN_RANGE", [[0, 0], [0], 0, 1], 10],
    ["GEO_AREA", [7], 10],
    [
      "GEO_CONTAINS",
      [
        [0, 0],
        [0, 0],
      ],
      1542,
    ],
    ["GEO_CONTAINS", [point([0, 0]), [0, 0]], 1542],
    ["GEO_INTERSECTS", [square, line([1, 1], [1, 1])], 10],
    ["GEO_EQUALS", [square, "square"], 1542],
    ["GEO_EQUALS", [point([1, 2]), [1, 2]], 1542],
    ["GEO_INTERSECTS", [square, "square"], 10],
    ["IS_IN_POLYGON", [[], 0, 0], 10],
    ["IS_IN_POLYGON", [closed([0, 0], [1, 1], [1, 0], [0, 1]), 0, 0], 10],
    ["IS_IN_POLYGON", [square, 0, 0], 1563],
    ["IS_IN_POLYGON", [[[0, 0]], 0], 1542],
    ["IS_IN_POLYGON", [[[0, 0], 1], 0, 0], 1542],
    ["GEO_POINT", [1, "2"], 1542],
    ["GEO_POINT", [1, 2, null], 1542],
    ["GEO_MULTIPOINT", [[[1, 2]]], 1542],
    [
      "GEO_LINESTRING",
      [
        [
          [1, 2],
          [3, 4, "5"],
        ],
      ],
      1542,
    ],
    ["GEO_MULTILINESTRING", [[box(0, 0, 1, 1), [[1, 2]]]], 1542],
    ["GEO_POLYGON", [closed([0, 0], [1, 1])], 1542],
    ["GEO_MULTIPOLYGON", [[[box(0, 0, 1, 1)]]], 1542],
    ["GEO_MULTIPOLYGON", [[[box(0, 0, 1, 1)], [box(1, 0, 2, 1)]]], 10],
  ])("%s of %j is null with warning %i", (name, args, warning) => {
    expect(call(name, ...args)).toEqual({ result: null, warnings: [warning] });
  });

  it.each<[string, Position[][]]>([
    ["must end with", [box(0, 0, 1, 1).slice(1)]],
    ["three different", [closed([0, 0], [1, 1], [1, 1])]],
    ["crosses itself", [closed([0, 0], [1, 1], [1, 0], [0, 1])]],
    ["same position twice", [closed([0, 0], [1, 0], [1, 1], [0, 0], [-1, 0], [-1, -1])]],
    ["two rings cross", [box(0, 0, 4, 4), box(2, 2, 6, 6)]],
    ["cross at a position", [box(0, 0, 4, 4), closed([0, 0], [3, 1], [4, 4], [9, -3])]],
    ["share an edge", [box(0, 0, 4, 4), closed([0, 0], [4, 0], [2, 2])]],
    ["hole lies outside", [box(0, 0, 4, 4), box(5, 5, 6, 6)]],
    ["hole lies outside", [box(0, 0, 4, 4).toReversed(), box(1, 1, 2, 2)]],
  ])("a polygon is refused with: %s", (reason, rings) => {
    expect(call("GEO_POLYGON", rings)).toEqual({ result: null, warnings: [10] });
    expect(shapeOf(polygon(...rings))).toEqual({ kind: "flaw", reason: expect.stringContaining(reason) });
  });
});
