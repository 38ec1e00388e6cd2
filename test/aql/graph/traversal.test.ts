import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { pathValue, type Path } from "../../../src/aql/graph/path.ts";
import { traverse, type TraversalOptions } from "../../../src/aql/graph/traversal.ts";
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
import type { Link, PlainPath } from "./fixtures.ts";

const SEEDED = { seed: 3, numRuns: 300 };
const randomOrder = fc.constantFrom("dfs", "bfs", "weighted");
const WEIGHTS = { weightAttribute: "weight", defaultWeight: 2 };

function walk(source: ReturnType<typeof sourceOf>, options: TraversalOptions, start = "v/0"): Path[] {
  return collect((visit) => traverse(source, start, options, visit));
}

const isSorted = (numbers: number[]) => numbers.every((number, i) => number >= (numbers[i - 1] ?? 0));

describe("traverse, against brute force", () => {
  it("finds the same paths in every order and with every uniqueness", () => {
    const randomOptions = fc.record({
      minDepth: fc.nat(2),
      maxDepth: fc.nat(3),
      order: randomOrder,
      uniqueVertices: fc.constantFrom("none", "path"),
      uniqueEdges: fc.constantFrom("none", "path"),
    });
    const property = fc.property(
      randomLinks(5, 8),
      randomDirection,
      randomOptions,
      (links, direction, options) => {
        const expected = bruteForce(
          links,
          direction,
          ({ vertices, edges }) =>
            edges.length <= options.maxDepth &&
            (options.uniqueVertices === "none" || isUnique(vertices)) &&
            (options.uniqueEdges === "none" || isUnique(edges)),
        ).filter(({ edges }) => edges.length >= options.minDepth);
        const steps = walk(sourceOf(databaseOf(5, links), direction), { ...options, ...WEIGHTS });
        expect(asSet(steps.map(plainPath))).toEqual(asSet(expected));
        const weights = steps.map((step) =>
          options.order === "weighted" ? weightOf(links, plainPath(step), 2) : step.depth,
        );
        expect(steps.map(({ weight }) => weight)).toEqual(weights);
        expect(options.order === "dfs" || isSorted(weights)).toBe(true);
      },
    );
    fc.assert(property, SEEDED);
  });

  it("keeps paths unique without a depth limit", () => {
    const property = fc.property(
      randomLinks(6, 6),
      randomDirection,
      randomOrder,
      fc.boolean(),
      (links, direction, order, byVertex) => {
        const expected = bruteForce(links, direction, (path) =>
          isUnique(byVertex ? path.vertices : path.edges),
        );
        const options = {
          minDepth: 0,
          maxDepth: 1e18,
          order,
          uniqueVertices: byVertex ? "path" : "none",
          ...WEIGHTS,
        } as const;
        expect(asSet(walk(sourceOf(databaseOf(6, links), direction), options).map(plainPath))).toEqual(
          asSet(expected),
        );
      },
    );
    fc.assert(property, SEEDED);
  });

  it("reaches each vertex once, by a best path, with global uniqueness", () => {
    const property = fc.property(
      randomLinks(7, 12),
      randomDirection,
      fc.boolean(),
      (links, direction, weighted) => {
        const best = new Map<string, number>();
        for (const path of bruteForce(links, direction, ({ vertices }) => isUnique(vertices))) {
          const id = `v/${path.vertices.at(-1)}`;
          best.set(
            id,
            Math.min(best.get(id) ?? Infinity, weighted ? weightOf(links, path, 2) : path.edges.length),
          );
        }
        const options = {
          minDepth: 0,
          maxDepth: 9,
          order: weighted ? "weighted" : "bfs",
          uniqueVertices: "global",
          ...WEIGHTS,
        } as const;
        const steps = walk(sourceOf(databaseOf(7, links), direction), options);
        expect(steps.map(({ id, weight }) => [id, weight]).sort()).toEqual([...best].sort());
      },
    );
    fc.assert(property, SEEDED);
  });

  it("stops after a pruned step, and before a refused edge or vertex", () => {
    const allowed = ({ vertices, edges }: PlainPath) =>
      edges.length <= 4 &&
      isUnique(edges) &&
      !vertices.slice(0, -1).includes(1) &&
      edges[1] !== 0 &&
      vertices[1] !== 2;
    const property = fc.property(
      randomLinks(4, 7),
      randomDirection,
      randomOrder,
      (links, direction, order) => {
        const steps = walk(sourceOf(databaseOf(4, links), direction), {
          minDepth: 0,
          maxDepth: 4,
          order,
          prune: ({ id }) => id === "v/1",
          acceptEdge: (edge, position) => position !== 1 || edge._key !== "0",
          acceptVertex: (id, position) => position !== 1 || id !== "v/2",
        });
        expect(asSet(steps.map(plainPath))).toEqual(asSet(bruteForce(links, direction, allowed)));
      },
    );
    fc.assert(property, SEEDED);
  });
});

describe("traverse", () => {
  const TREE: Link[] = [
    [0, 1, 5],
    [1, 2, 1],
    [0, 3, 1],
    [3, 4, 1],
  ];

  it.each([
    ["dfs", ["v/3", "v/4", "v/1", "v/2"]],
    ["bfs", ["v/1", "v/3", "v/2", "v/4"]],
    ["weighted", ["v/3", "v/4", "v/1", "v/2"]],
  ] as const)("visits in the order %s until it is stopped", (order, ids) => {
    const source = sourceOf(databaseOf(5, TREE));
    const options = { minDepth: 1, maxDepth: 2, order, ...WEIGHTS };
    expect(walk(source, options).map(({ id }) => id)).toEqual(ids);
    const seen: string[] = [];
    expect(finish(traverse(source, "v/0", options, ({ id }) => seen.push(id) < 3))).toBe(false);
    expect(seen).toEqual(ids.slice(0, 3));
  });

  it("passes through missing vertices and shows them as null", () => {
    const source = sourceOf(
      databaseOf(2, [
        [0, 9, 4],
        [9, 1],
      ]),
    );
    const steps = walk(source, { minDepth: 2, maxDepth: 2, order: "weighted", ...WEIGHTS });
    expect(steps.map((step) => pathValue(source, step, "weights"))).toMatchObject([
      {
        vertices: [{ _key: "0" }, null, { _key: "1" }],
        edges: [{ _key: "0" }, { _key: "1" }],
        weights: [0, 4, 6],
      },
    ]);
    expect(walk(source, { minDepth: 0, maxDepth: 1 }, "v/9").map(({ id }) => id)).toEqual(["v/1"]);
    expect(walk(source, { minDepth: 0, maxDepth: 1 }, "nowhere/1")).toEqual([]);
  });

  it.each([
    [{ uniqueVertices: "global" }, 10],
    [{ order: "weighted", defaultWeight: -1 }, 1948],
    [{ order: "weighted", weightAttribute: "weight" }, 1948],
  ] as const)("refuses %j", (options, errorNum) => {
    const source = sourceOf(databaseOf(2, [[0, 1, -1]]));
    expect(() => walk(source, { minDepth: 1, maxDepth: 1, ...options })).toThrow(
      expect.objectContaining({ errorNum }),
    );
  });
});
