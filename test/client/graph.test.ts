import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { open, type Database, type Graph } from "../../src/node.ts";

const KNOWS = { collection: "knows", from: ["people"], to: ["people"] };
const VISITS = { collection: "visits", from: ["people"], to: ["places"] };

let db: Database;
let graph: Graph;

beforeEach(async () => {
  db = await open("graphs", { storage: "memory" });
  graph = await db.createGraph("social", [VISITS, KNOWS], { orphanCollections: ["pets", "people"] });
  await db.collection("people").saveAll([{ _key: "ada" }, { _key: "bob" }]);
  await db.collection("places").save({ _key: "york" });
});

afterEach(() => db.close());

const collectionNames = async () => (await db.listCollections()).map(({ name }) => name).sort();
const rows = async (query: string) => (await db.query(query)).all();
const ALL_COLLECTIONS = ["knows", "people", "pets", "places", "visits"];

describe("definitions", () => {
  it("are created with their collections, and described in order", async () => {
    const description = await graph.get();
    expect(description).toEqual({
      _key: "social",
      _id: "_graphs/social",
      _rev: expect.any(String),
      name: "social",
      edgeDefinitions: [KNOWS, VISITS],
      orphanCollections: ["pets"],
    });
    expect(await db.listGraphs()).toEqual([description]);
    expect((await db.graphs()).map(({ name }) => name)).toEqual(["social"]);
    expect([await graph.exists(), await db.graph("other").exists()]).toEqual([true, false]);
    expect(await collectionNames()).toEqual(ALL_COLLECTIONS);
    expect((await graph.vertexCollections()).map(({ name }) => name)).toEqual(["people", "pets", "places"]);
    expect((await graph.edgeCollections()).map(({ name }) => name)).toEqual(["knows", "visits"]);
  });

  it("take collection objects and single names, and adopt orphans", async () => {
    const changed = await graph.addEdgeDefinition({
      collection: db.collection("owns"),
      from: graph.vertexCollection("people"),
      to: "pets",
    });
    expect(changed.edgeDefinitions[1]).toEqual({ collection: "owns", from: ["people"], to: ["pets"] });
    expect(changed.orphanCollections).toEqual([]);
  });

  it("are replaced in every graph, leaving orphans", async () => {
    const other = await db.createGraph("travel", [VISITS]);
    const changed = { ...VISITS, to: ["pets"] };
    expect(await graph.replaceEdgeDefinition(changed)).toMatchObject({
      edgeDefinitions: [KNOWS, changed],
      orphanCollections: ["places"],
    });
    expect(await other.get()).toMatchObject({ edgeDefinitions: [changed], orphanCollections: ["places"] });
    expect((await other.replaceEdgeDefinition("visits", VISITS)).orphanCollections).toEqual(["pets"]);
  });

  it("are removed piece by piece, dropping a collection only when asked", async () => {
    expect((await graph.removeEdgeDefinition("visits", true)).orphanCollections).toEqual(["pets", "places"]);
    await graph.removeEdgeDefinition("knows");
    await graph.removeVertexCollection("places", true);
    expect(await graph.removeVertexCollection("pets")).toMatchObject({
      edgeDefinitions: [],
      orphanCollections: ["people"],
    });
    expect(await collectionNames()).toEqual(["knows", "people", "pets"]);
    expect((await graph.addVertexCollection("cars")).orphanCollections).toEqual(["cars", "people"]);
  });

  it("are dropped with the collections that no other graph uses", async () => {
    const other = await db.createGraph("friends", [KNOWS]);
    expect(await graph.drop(true)).toBe(true);
    expect(await collectionNames()).toEqual(["knows", "people"]);
    await other.drop();
    await db.collection("people").drop();
    expect([await collectionNames(), await db.listGraphs()]).toEqual([["knows"], []]);
  });

  it("follow a renamed collection", async () => {
    await db.renameCollection("people", "users");
    await db.renameCollection("knows", "likes");
    await db.renameCollection("pets", "animals");
    expect(await graph.get()).toMatchObject({
      edgeDefinitions: [
        { collection: "likes", from: ["users"], to: ["users"] },
        { ...VISITS, from: ["users"] },
      ],
      orphanCollections: ["animals"],
    });
    expect(await collectionNames()).toEqual(["animals", "likes", "places", "users", "visits"]);
  });

  const FRESH = { collection: "fresh", from: "a", to: "b" };
  it.each<[string, number, number, () => Promise<unknown>]>([
    ["no name", 1922, 400, () => db.createGraph("", [])],
    ["a bad name", 1221, 400, () => db.createGraph("a b", [FRESH])],
    ["a taken name", 1925, 409, () => db.createGraph("social", [])],
    ["definitions that are no list", 1923, 400, () => db.createGraph("new", FRESH as never)],
    ["a null definition", 1923, 400, () => db.createGraph("new", [null as never])],
    ["an empty side", 1923, 400, () => db.createGraph("new", [{ ...FRESH, to: [] }])],
    [
      "a number as an orphan",
      1943,
      400,
      () => db.createGraph("new", [], { orphanCollections: [1 as never] }),
    ],
    ["a bad collection name", 1208, 400, () => db.createGraph("new", [{ ...FRESH, to: "b c" }])],
    ["a collection defined twice", 1920, 400, () => db.createGraph("new", [FRESH, FRESH])],
    ["a second definition", 1920, 400, () => graph.addEdgeDefinition(KNOWS)],
    ["a conflict with another graph", 1921, 409, () => db.createGraph("new", [{ ...KNOWS, to: "pets" }])],
    [
      "edges in a document collection",
      1944,
      400,
      () => graph.addEdgeDefinition({ ...FRESH, collection: "pets" }),
    ],
    ["replacing an unknown definition", 1930, 404, () => graph.replaceEdgeDefinition(FRESH)],
    ["replacing by another collection", 1923, 400, () => graph.replaceEdgeDefinition("knows", FRESH)],
    ["removing an unknown definition", 1930, 404, () => graph.removeEdgeDefinition("pets", true)],
    ["adding an orphan again", 1938, 400, () => graph.addVertexCollection("pets")],
    ["adding a used vertex collection", 1929, 400, () => graph.addVertexCollection("people")],
    ["adding edges as vertices", 1927, 400, () => graph.addVertexCollection("knows")],
    ["removing a used vertex collection", 1928, 400, () => graph.removeVertexCollection("people", true)],
    ["removing an unknown collection", 1926, 404, () => graph.removeVertexCollection("missing")],
    ["dropping a collection of a graph", 1942, 409, () => db.collection("pets").drop()],
    ["dropping an unknown graph", 1924, 404, () => db.graph("missing").drop()],
    ["options in place of the drop flag", 10, 400, () => graph.drop({ dropCollections: false } as never)],
  ])("refuse %s and change nothing", async (_what, errorNum, code, call) => {
    const before = await db.listGraphs();
    await expect(call()).rejects.toMatchObject({ errorNum, code });
    expect([await db.listGraphs(), await collectionNames()]).toEqual([before, ALL_COLLECTIONS]);
  });
});

describe("vertices and edges", () => {
  const ENDS = { _from: "people/ada", _to: "people/bob" };

  it("are saved, read, updated, replaced and removed", async () => {
    const knows = graph.edgeCollection("knows");
    const saved = await knows.save({ ...ENDS, since: 1, note: "x" });
    const updated = await knows.update(
      saved,
      { note: null },
      { keepNull: false, returnNew: true, rev: saved._rev },
    );
    expect(updated.new).toEqual({ ...saved, ...ENDS, _rev: updated._rev, since: 1 });
    await expect(knows.replace(saved, ENDS, { rev: saved._rev })).rejects.toMatchObject({ errorNum: 1200 });
    const { _rev } = await knows.replace(saved._id, ENDS);
    expect(await knows.edge(saved._key)).toEqual({ ...saved, ...ENDS, _rev });
    expect((await knows.remove(saved, { returnOld: true })).old).toMatchObject(ENDS);
    expect([await knows.edge(saved, true), await knows.edgeExists(saved)]).toEqual([null, false]);
  });

  it("are found only through a graph that has their collection", async () => {
    const people = graph.vertexCollection("people");
    expect([(await people.vertex("ada"))._id, await people.vertexExists("ada")]).toEqual([
      "people/ada",
      true,
    ]);
    const foreign = (await db.createGraph("empty", [])).vertexCollection("people");
    expect(await foreign.vertexExists("ada")).toBe(false);
    await expect(foreign.save({})).rejects.toMatchObject({ errorNum: 1949, code: 404 });
    await expect(graph.edgeCollection("people").edge("ada")).rejects.toMatchObject({ errorNum: 1930 });
  });

  it.each([
    ["people/nobody", 1202],
    ["places/york", 1906],
    ["cars/1", 1947],
    ["bob", 1233],
  ])("refuse an edge to %s on every kind of write", async (_to, errorNum) => {
    const knows = graph.edgeCollection("knows");
    const saved = await knows.save(ENDS);
    await expect(knows.save({ ...ENDS, _to })).rejects.toMatchObject({ errorNum });
    await expect(knows.update(saved, { _to })).rejects.toMatchObject({ errorNum });
    await expect(knows.replace(saved, { ...ENDS, _from: _to })).rejects.toMatchObject({ errorNum });
    expect(await rows("FOR edge IN knows RETURN edge._rev")).toEqual([saved._rev]);
  });

  it("take along their edges in all graphs, and the edges at those", async () => {
    await db.createGraph("notes", [{ collection: "about", from: "people", to: ["people", "knows"] }]);
    await db.collection("knows").saveAll([
      { _key: "out", ...ENDS },
      { _key: "in", _from: "people/bob", _to: "people/ada" },
      { _key: "loop", _from: "people/ada", _to: "people/ada" },
      { _key: "kept", _from: "people/bob", _to: "people/bob" },
    ]);
    await db.collection("about").saveAll([ENDS, { _from: "people/bob", _to: "knows/out" }]);
    await graph.vertexCollection("people").remove("ada");
    expect(await rows("RETURN [(FOR edge IN knows RETURN edge._key), LENGTH(about)]")).toEqual([
      [["kept"], 0],
    ]);
  });

  it("are removed whole or not at all in a transaction", async () => {
    await graph.edgeCollection("knows").save(ENDS);
    const removeAda = (write: string[]) =>
      db.withTransaction({ write }, (step) => step(() => graph.vertexCollection("people").remove("ada")));
    const counts = () => rows("RETURN [LENGTH(people), LENGTH(knows)]");
    await expect(removeAda(["people"])).rejects.toMatchObject({ errorNum: 1652 });
    expect(await counts()).toEqual([[2, 1]]);
    await removeAda(["people", "knows"]);
    expect(await counts()).toEqual([[1, 0]]);
  });

  it("are traversed by the definition as it is now", async () => {
    await graph.edgeCollection("knows").save(ENDS);
    await graph.edgeCollection("visits").save({ _from: "people/bob", _to: "places/york" });
    const query = 'FOR v IN 1..2 OUTBOUND "people/ada" GRAPH "social" RETURN v._key';
    expect(await rows(query)).toEqual(["bob", "york"]);
    await graph.removeEdgeDefinition("visits");
    expect(await rows(query)).toEqual(["bob"]);
  });
});
