import { describe, expect, test } from "vitest";
import { NO_RULES, TestDatabase } from "../database.ts";

// The first way to c leads through the closed vertex x, over closed edges.
const database = new TestDatabase()
  .create(
    "v",
    "axbcd".split("").map((_key) => ({ _key, open: _key !== "x" })),
  )
  .create(
    "e",
    ["ax", "ab", "xc", "bc", "cd"].map((ends) => ({
      _from: `v/${ends.charAt(0)}`,
      _to: `v/${ends.charAt(1)}`,
      open: !ends.includes("x"),
      level: ends.includes("x") ? 0 : 1,
    })),
  );

describe.each(["bfs", "weighted"])('with uniqueVertices "global" and the order %s', (order) => {
  test.each([
    "FILTER p.edges[*].open ALL == true",
    "FILTER p.edges[*].open NONE == false",
    "FILTER p.vertices[*].open ALL == @yes",
    "FILTER p.vertices[*]._key NONE IN ['x']",
    "FILTER p.edges[*].level ALL IN 1..3",
    "FILTER p.edges[*].level ALL >= SQRT(@one)",
    "FILTER p.edges[? ALL FILTER CURRENT.open]",
    "FILTER p.edges[0].open",
    "FILTER p.vertices[1]._key != 'x'",
    "FILTER p.vertices[@one].open == true",
    "FILTER vertex.open && p.edges[*].open ALL == true",
    "LET isOpen = p.edges[*].open ALL == true FILTER isOpen",
    "LET edges = p.edges LET least = SQRT(@one) FILTER edges[*].level ALL >= least",
  ])("%s leaves the vertices of a rejected path to other paths", (filter) => {
    const query = `LET given = [@yes, @one] FOR vertex, edge, p IN 1..9 OUTBOUND "v/a" e
      OPTIONS { order: @order, uniqueVertices: "global" } ${filter} RETURN vertex._key`;
    for (const options of [{}, NO_RULES])
      expect(database.rows(query, { order, yes: true, one: 1 }, options)).toEqual(["b", "c", "d"]);
  });
});
