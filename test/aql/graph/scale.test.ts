import { describe, expect, it } from "vitest";
import type { EdgeSource } from "../../../src/aql/graph/edge-source.ts";
import { allShortestPaths, kPaths } from "../../../src/aql/graph/k-paths.ts";
import { kShortestPaths } from "../../../src/aql/graph/k-shortest-paths.ts";
import type { Path } from "../../../src/aql/graph/path.ts";
import { traverse } from "../../../src/aql/graph/traversal.ts";
import { finish, type Task } from "../../../src/values/task.ts";
import { collect, completeGraph, databaseOf, NO_LIMITS, sourceOf, type Link } from "./fixtures.ts";

const UNBOUNDED = { minDepth: 1, maxDepth: 1e18 };
const ORDERS = ["dfs", "bfs", "weighted"] as const;

type Search = (source: EdgeSource, target: string, visit: (step: Path) => boolean) => Task<boolean>;
const PATH_SEARCHES: [string, Search][] = [
  ["kPaths", (source, target, visit) => kPaths(source, "v/0", target, UNBOUNDED, visit)],
  ["allShortestPaths", (source, target, visit) => allShortestPaths(source, "v/0", target, visit)],
  ["kShortestPaths", (source, target, visit) => kShortestPaths(source, "v/0", target, {}, visit)],
  [
    "weighted kShortestPaths",
    (source, target, visit) => kShortestPaths(source, "v/0", target, { weightAttribute: "weight" }, visit),
  ],
];

describe("a chain of 100,000 vertices", () => {
  const EDGES = 99_999;
  const database = databaseOf(
    EDGES + 1,
    Array.from({ length: EDGES }, (_, i): Link => [i, i + 1]),
  );

  it.each(ORDERS)("is walked in the order %s", (order) => {
    for (const uniqueVertices of ["none", "path"] as const) {
      const options = { ...UNBOUNDED, order, uniqueVertices };
      expect(collect((visit) => traverse(sourceOf(database, "any"), "v/50000", options, visit)).length).toBe(
        EDGES,
      );
    }
  });

  it.each(PATH_SEARCHES)("is found by %s, reading each edge a few times", (_name, search) => {
    const source = sourceOf(database, "any");
    expect(collect((visit) => search(source, `v/${EDGES}`, visit)).map(({ depth }) => depth)).toEqual([
      EDGES,
    ]);
    expect(source.scanned).toBeLessThan(12 * EDGES);
  });
});

describe("a graph with countless paths", () => {
  const dense = databaseOf(30, completeGraph(30));
  const diamonds = databaseOf(
    81,
    Array.from({ length: 160 }, (_, i): Link => [i >> 1, (i >> 1) + 1]),
  );

  it.each(PATH_SEARCHES)("gives %s its first paths at little cost", (_name, search) => {
    const source = sourceOf(diamonds);
    let rows = 0;
    expect(finish(search(source, "v/80", () => ++rows < 3))).toBe(false);
    expect(rows).toBe(3);
    expect(source.scanned).toBeLessThan(20_000);
  });

  it.each(ORDERS)("ends a traversal in the order %s when a tick throws", (order) => {
    let ticks = 0;
    const tick = () => {
      if (++ticks > 10_000) throw new Error("out of time");
      return false;
    };
    const source = sourceOf(dense, "outbound", { ...NO_LIMITS, tick });
    expect(() => finish(traverse(source, "v/0", { ...UNBOUNDED, order }, () => true))).toThrow("out of time");
  });

  it.each(ORDERS)(
    "ends a traversal in the order %s at the memory limit, and gives the memory back",
    (order) => {
      for (const database of [dense, databaseOf(1, [[0, 0]])]) {
        let used = 0;
        const reserve = (bytes: number) => {
          if (used + bytes > 1e6) throw new Error("out of memory");
          used += bytes;
        };
        const source = sourceOf(database, "outbound", {
          ...NO_LIMITS,
          reserve,
          release: (bytes) => void (used -= bytes),
        });
        const options = { ...UNBOUNDED, order, uniqueEdges: "none" } as const;
        expect(() => finish(traverse(source, "v/0", options, () => true))).toThrow("out of memory");
        expect(used).toBe(0);
      }
    },
  );
});
