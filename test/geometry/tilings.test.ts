/** Shapes made of grid cells share many edges and vertices, and sets of cells tell how they relate. */
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { areaOn } from "../../src/geometry/ellipsoid.ts";
import { parseShape } from "../../src/geometry/geojson.ts";
import { contains, equals, intersects } from "../../src/geometry/relations.ts";
import type { Area, Shape } from "../../src/geometry/shape.ts";
import type { Value } from "../../src/values/value.ts";
import { closed, line, point, polygon, polygons, type Position } from "./shapes.ts";

type Block = [west: number, south: number, east: number, north: number];

const SIDE = 5;
const range = (from: number, to: number): number[] => Array.from({ length: to - from }, (_, i) => from + i);
/** The cells of the grid, and the last one for the rest of the Earth. */
const CELLS = [
  ...range(0, SIDE).flatMap((x) => range(0, SIDE).map((y): Position => [x, y])),
  [-2, -2] as Position,
];

const span = fc
  .uniqueArray(fc.noBias(fc.nat(SIDE)), { minLength: 2, maxLength: 2 })
  .map((ends) => ends.toSorted());
const block = fc.tuple(span, span).map(([x, y]) => [x[0], y[0], x[1], y[1]] as Block);
const cell = fc.tuple(fc.nat(SIDE - 1), fc.nat(SIDE - 1)).map(([x, y]): Block => [x, y, x + 1, y + 1]);
const covers = ([west, south, east, north]: Block, [x, y]: Position): boolean =>
  west <= x && x < east && south <= y && y < north;

describe.each<[string, Position]>([
  ["around the equator and the prime meridian", [-2, -2]],
  ["across the antimeridian", [178, 40]],
  ["next to the south pole", [30, -87]],
])("shapes on a grid %s", (_, [longitude, latitude]) => {
  const place = ([x, y]: Position): Position => [((longitude + x + 180) % 360) - 180, latitude + y];

  function ringOf([west, south, east, north]: Block): Position[] {
    const corners = [
      ...range(west, east).map((x) => place([x, south])),
      ...range(south, north).map((y) => place([east, y])),
      ...range(west + 1, east + 1)
        .map((x) => place([x, north]))
        .toReversed(),
      ...range(south + 1, north + 1)
        .map((y) => place([west, y]))
        .toReversed(),
    ];
    return closed(...corners);
  }

  const withCells = (value: Value, has: (cell: Position) => boolean) => ({
    area: parseShape(value) as Area,
    cells: CELLS.map(has),
  });
  const evenOdd = (blocks: Block[], at: Position): boolean =>
    blocks.filter((each) => covers(each, at)).length % 2 === 1;
  const blocks = fc.array(fc.oneof(block, cell), { minLength: 1, maxLength: 3 });
  const figures = fc
    .oneof(
      blocks.map((all) =>
        withCells(polygons(...all.map((each) => [ringOf(each)])), (at) => evenOdd(all, at)),
      ),
      blocks.map((all) => withCells(polygon(...all.map(ringOf)), (at) => evenOdd(all, at))),
      // The cells that a clockwise first ring encloses are outside.
      blocks.map((all) =>
        withCells(
          polygon(...all.map((each) => ringOf(each).toReversed())),
          (at) => evenOdd(all, at) !== evenOdd(all, [all[0]![0], all[0]![1]]),
        ),
      ),
    )
    .filter(({ area }) => area.kind === "area");
  const options = { seed: 5, numRuns: 300 };

  it("relate as their sets of cells do", () => {
    const property = fc.property(figures, figures, (a, b) => {
      expect(contains(a.area, b.area)).toBe(b.cells.every((has, i) => !has || a.cells[i]));
      expect(intersects(a.area, b.area)).toBe(b.cells.some((has, i) => has && a.cells[i]));
      expect(equals(a.area, b.area)).toBe(a.cells.join() === b.cells.join());
      expect([contains(a.area, a.area), intersects(a.area, a.area)]).toEqual([true, true]);
    });
    fc.assert(property, options);
  });

  const tiles = CELLS.slice(0, -1).map(([x, y]) => parseShape(polygon(ringOf([x, y, x + 1, y + 1]))) as Area);
  const tileAreas = tiles.map((tile) => areaOn("sphere", tile));
  tileAreas.push(tileAreas.reduce((rest, area) => rest - area, 4 * Math.PI * 6_371_000 ** 2));
  const diagonals = CELLS.map(([x, y]) => parseShape(line(place([x, y]), place([x + 1, y + 1]))) as Shape);

  it("hold the diagonals of their cells, and add up the areas of their cells", () => {
    const property = fc.property(figures, ({ area, cells }) => {
      expect(diagonals.map((diagonal) => contains(area, diagonal))).toEqual(cells);
      const sum = tileAreas.reduce((total, tileArea, i) => (cells[i] ? total + tileArea : total), 0);
      expect(areaOn("sphere", area) / sum).toBeCloseTo(1, 8);
    });
    fc.assert(property, { ...options, numRuns: 100 });
  });

  it("give each shared vertex, and each point on a shared meridian, to exactly one cell", () => {
    for (const x of range(1, SIDE)) {
      for (const y of range(2, 2 * SIDE)) {
        const vertex = parseShape(point(place([x, y / 2]))) as Shape;
        expect(tiles.filter((tile) => contains(tile, vertex))).toHaveLength(1);
      }
    }
  });
});
