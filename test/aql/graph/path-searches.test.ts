import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { allShortestPaths, kPaths } from "../../../src/aql/graph/k-paths.ts";
import { kShortestPaths } from "../../../src/aql/graph/k-shortest-paths.ts";
import { pathValue } from "../../../src/aql/graph/path.ts";
import { shortestPath } from "../../../src/aql/graph/shortest-path.ts";
import { finish } from "../../../src/values/task.ts";
import {
  asSet,
  bruteForce,
  collect,
  databaseOf,
  isUnique,
  plainPath,
  randomDirection,
  randomLinks,
  sourceOf,
  weightOf,
} from "./fixtures.ts";
import type { PlainPath } from "./fixtures.ts";

const SEEDED = { seed: 5, numRuns: 500 };
const ascending = (a: number, b: number) => a - b;

/** A graph and a target, with every path from vertex 0 to it that repeats no vertex. */
const randomSearch = fc
  .record({ links: randomLinks(7, 18), direction: randomDirection, end: fc.nat(6), weighted: fc.boolean() })
  .map(({ links, direction, end, weighted }) => ({
    source: sourceOf(databaseOf(7, links), direction),
    target: `v/${end}`,
    options: { defaultWeight: 2, ...(weighted && { weightAttribute: "weight" }) },
    measure: (path: PlainPath) => (weighted ? weightOf(links, path, 2) : path.edges.length),
    paths: bruteForce(links, direction, ({ vertices }) => isUnique(vertices)).filter(
      ({ vertices }) => vertices.at(-1) === end,
    ),
  }));

describe("path searches, against brute force", () => {
  it("shortestPath finds one of the best paths", () => {
    const property = fc.property(randomSearch, ({ source, target, options, measure, paths }) => {
      const found = finish(shortestPath(source, "v/0", target, options));
      const least = paths.map(measure).sort(ascending)[0];
      expect(found?.weight).toBe(least);
      if (found) expect(paths.filter((path) => measure(path) === least)).toContainEqual(plainPath(found));
    });
    fc.assert(property, SEEDED);
  });

  it("kShortestPaths finds every path once, lightest first", () => {
    const property = fc.property(randomSearch, ({ source, target, options, measure, paths }) => {
      const found = collect((visit) => kShortestPaths(source, "v/0", target, options, visit));
      expect(asSet(found.map(plainPath))).toEqual(asSet(paths));
      expect(found.map(({ weight }) => weight)).toEqual(paths.map(measure).sort(ascending));
    });
    fc.assert(property, SEEDED);
  });

  it("allShortestPaths finds the paths with the fewest edges", () => {
    const property = fc.property(randomSearch, ({ source, target, paths }) => {
      const fewest = Math.min(...paths.map(({ edges }) => edges.length));
      const found = collect((visit) => allShortestPaths(source, "v/0", target, visit));
      expect(asSet(found.map(plainPath))).toEqual(
        asSet(paths.filter(({ edges }) => edges.length === fewest)),
      );
    });
    fc.assert(property, SEEDED);
  });

  it("kPaths finds the paths within the depths, shortest first", () => {
    const randomMaximum = fc.constantFrom(0, 1, 2, 3, 4, 5, 1e18);
    const property = fc.property(
      randomSearch,
      fc.nat(3),
      randomMaximum,
      ({ source, target, paths }, minDepth, maxDepth) => {
        const found = collect((visit) => kPaths(source, "v/0", target, { minDepth, maxDepth }, visit));
        const expected = paths.filter(({ edges }) => edges.length >= minDepth && edges.length <= maxDepth);
        expect(asSet(found.map(plainPath))).toEqual(asSet(expected));
        expect(found.map(({ depth }) => depth)).toEqual(
          expected.map(({ edges }) => edges.length).sort(ascending),
        );
      },
    );
    fc.assert(property, SEEDED);
  });
});

describe("path searches", () => {
  it("pass through a missing vertex, but neither start nor end at one", () => {
    const source = sourceOf(
      databaseOf(2, [
        [0, 9],
        [9, 1],
      ]),
    );
    const found = collect((visit) => kShortestPaths(source, "v/0", "v/1", {}, visit));
    expect(found.map((step) => pathValue(source, step, "weight"))).toMatchObject([
      { vertices: [{ _key: "0" }, null, { _key: "1" }], weight: 2 },
    ]);
    expect(finish(shortestPath(source, "v/0", "v/9"))).toBeUndefined();
    expect(collect((visit) => kShortestPaths(source, "v/9", "v/1", {}, visit))).toEqual([]);
    expect(collect((visit) => kPaths(source, "v/9", "v/9", { minDepth: 0, maxDepth: 2 }, visit))).toEqual([]);
  });

  it.each([{ weightAttribute: "weight" }, { defaultWeight: -1 }])(
    "refuse a negative weight from %j",
    (options) => {
      const source = sourceOf(databaseOf(2, [[0, 1, -1]]));
      expect(() => finish(shortestPath(source, "v/0", "v/1", options))).toThrow(
        expect.objectContaining({ errorNum: 1948 }),
      );
    },
  );

  it("find a path whose weight overflows", () => {
    const source = sourceOf(
      databaseOf(3, [
        [0, 1, 1e308],
        [1, 2, 1e308],
      ]),
    );
    const found = finish(shortestPath(source, "v/0", "v/2", { weightAttribute: "weight" }));
    expect(found && pathValue(source, found, "weight")).toMatchObject({ edges: [{}, {}], weight: null });
  });
});
