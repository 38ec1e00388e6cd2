import { describe, expect, it } from "vitest";
import { EdgeSource, vertexIdOf } from "../../../src/aql/graph/edge-source.ts";
import type { GraphSelection, Restrictions } from "../../../src/aql/graph/selection.ts";
import { databaseOf, NO_LIMITS } from "./fixtures.ts";

const database = databaseOf(3, [
  [0, 1],
  [2, 0],
]);
database.createCollection("places").insert({ _key: "0" }, {});
database
  .createCollection("visits", { type: "edge" })
  .insert({ _key: "2", _from: "v/0", _to: "places/0" }, {});
const graphs = database.createCollection("_graphs", { isSystem: true });
graphs.insert({ _key: "people", edgeDefinitions: [{ collection: "e", from: ["v"], to: ["v"] }] }, {});
graphs.insert({ _key: "garbled", edgeDefinitions: [null, { collection: 1 }], orphanCollections: 2 }, {});

const E = { name: "e", direction: "outbound" } as const;
const VISITS = { name: "visits", direction: "outbound" } as const;
const PEOPLE = { graph: "people", direction: "any" } as const;

describe("EdgeSource", () => {
  it.each<[GraphSelection, Restrictions, string[]]>([
    [[E, VISITS, E], {}, ["0", "2"]],
    [[{ ...E, direction: "inbound" }, VISITS], {}, ["1", "2"]],
    [PEOPLE, {}, ["0", "1"]],
    [[E, VISITS], { edgeCollections: ["visits"] }, ["2"]],
    [[E, VISITS], { vertexCollections: ["v"] }, ["0"]],
    [[E, VISITS], { vertexCollections: [], edgeCollections: [] }, ["0", "2"]],
  ])("follows %j with %j", (selection, restrictions, keys) => {
    const source = new EdgeSource(database, selection, NO_LIMITS, restrictions);
    expect(source.edgesAt("v/0").map(({ _key }) => _key)).toEqual(keys);
  });

  it.each<[GraphSelection, Restrictions, number]>([
    [[{ ...E, name: "missing" }], {}, 1203],
    [[E], { vertexCollections: ["missing"] }, 1203],
    [[E], { edgeCollections: ["missing"] }, 1203],
    [[{ ...E, name: "v" }], {}, 1218],
    [[E, { ...E, direction: "any" }], {}, 1218],
    [[E], { edgeCollections: ["v"] }, 1218],
    [{ ...PEOPLE, graph: "missing" }, {}, 1924],
    [PEOPLE, { vertexCollections: ["places"] }, 1926],
    [PEOPLE, { edgeCollections: ["visits"] }, 1939],
    [{ ...PEOPLE, graph: "garbled" }, {}, 1940],
  ])("refuses %j with %j", (selection, restrictions, errorNum) => {
    expect(() => new EdgeSource(database, selection, NO_LIMITS, restrictions)).toThrow(
      expect.objectContaining({ errorNum }),
    );
  });

  it("finds vertices across collections, and null for any other id", () => {
    const source = new EdgeSource(database, [E], NO_LIMITS);
    const ids = ["/0", "v/0", "places/0", "v/9", "missing/0", "v", "v/1"];
    expect(ids.map((id) => source.vertex(id)?._id ?? null)).toEqual([
      null,
      "v/0",
      "places/0",
      null,
      null,
      null,
      "v/1",
    ]);
  });
});

it("takes an id or a document for a start vertex", () => {
  expect(["v/0", { _id: "v/1" }].map(vertexIdOf)).toEqual(["v/0", "v/1"]);
  expect(["0", "", null, 1, ["v/0"], { _key: "0" }].filter(vertexIdOf)).toEqual([]);
});
