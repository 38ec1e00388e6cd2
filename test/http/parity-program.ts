import { aql, type Database } from "../../src/node.ts";

type Note = (label: string, outcome: unknown) => Promise<void>;

async function collections(db: Database, note: Note): Promise<void> {
  const people = db.collection("people");
  await note("database", Promise.all([db.version(), db.get(), db.exists()]));
  await note("exists before", people.exists());
  await note("get missing", people.get());
  await note("create", people.create({ keyOptions: { type: "autoincrement" } }));
  await note("create twice", people.create());
  await note("illegal name", db.createCollection("1st"));
  await note("get", people.get());
  await note(
    "properties",
    people.properties({ schema: { rule: { required: ["name"] }, message: "name it" } }),
  );
  await note("upkeep", Promise.all([people.recalculateCount(), people.loadIndexes(), people.compact()]));
  const spare = await db.createEdgeCollection("spare");
  await note("rename", spare.rename("extra"));
  await note("list", db.listCollections());
  await note("truncate", spare.truncate());
  await note("drop", spare.drop());
  await note("drop twice", spare.drop());
}

async function documents(db: Database, note: Note): Promise<void> {
  const people = db.collection("people");
  const ada = await people.save({
    _key: "ada",
    name: "Ada",
    born: new Date(0),
    gone: undefined,
    tags: { a: 1 },
  });
  await note("save", people.save({ name: "Bob" }, { returnNew: true }));
  await note("save silently", people.save({ _key: "50%:x", name: "Cy" }, { silent: true }));
  await note("duplicate", people.save({ _key: "ada", name: "Ada" }));
  await note("illegal key", people.save({ _key: "a b", name: "Ada" }));
  await note("schema", people.save({}));
  await note("read", people.document(ada));
  await note("read odd key", people.document("50%:x"));
  await note("read missing", people.document("nobody"));
  await note("read gracefully", people.document("nobody", { graceful: true }));
  await note(
    "read unchanged",
    people.document(ada, { ifNoneMatch: ada._rev }).catch((error) => error.code),
  );
  await note("exists", Promise.all([people.documentExists("ada"), people.documentExists("nobody")]));
  await note(
    "update",
    people.update(ada, { tags: { a: null, b: 2 } }, { keepNull: false, returnNew: true, returnOld: true }),
  );
  await note("update stale", people.update("ada", {}, { ifMatch: ada._rev }));
  await note("replace stale", people.replace("ada", { _rev: ada._rev, name: "A" }, { ignoreRevs: false }));
  await note("replace", people.replace("ada", { name: "Ada", age: 36 }));
  await note("upsert", people.save({ _key: "ada", age: 37 }, { overwriteMode: "update", returnNew: true }));
  await note(
    "saveAll",
    people.saveAll([
      { _key: "d", name: "Di" },
      { _key: "d", name: "Di" },
      { _key: "e", name: "Ed" },
    ]),
  );
  await note("updateAll", people.updateAll([{ _key: "d", age: 1 }, { _key: "nobody" }]));
  await note("replaceAll", people.replaceAll([{ _key: "e", name: "Eve" }], { returnOld: true }));
  await note("documents", people.documents(["d", "nobody", { _key: "e" }]));
  await note("remove", people.remove("d", { returnOld: true }));
  await note("remove twice", people.remove("d"));
  await note("removeAll", people.removeAll(["e", "d"]));
  await note("import objects", people.import([{ name: "Flo" }, { _key: "ada", name: "Ada" }]));
  await note(
    "import rows",
    people.import([
      ["name", "age"],
      ["Gus", 5],
    ]),
  );
  await note("import text", people.import('{"name":"Hal"}\n\n{"name":"Ivy"}', { type: "documents" }));
  await note(
    "import all or nothing",
    people.import([{ name: "Jo" }, { _key: "ada", name: "Ada" }], { complete: true }),
  );
  await note("count", people.count());
  await note("checksum", people.checksum({ withData: true }));
}

async function indexes(db: Database, note: Note): Promise<void> {
  const people = db.collection("people");
  const byName = { type: "persistent", fields: ["name"], unique: true, name: "byName" } as const;
  await note("ensureIndex", people.ensureIndex(byName));
  await note("ensureIndex twice", people.ensureIndex(byName));
  await note(
    "unique over duplicates",
    people.ensureIndex({ type: "persistent", fields: ["none"], unique: true }),
  );
  await note("unique", people.save({ name: "Ada" }));
  await note("geo", people.ensureIndex({ type: "geo", fields: ["at"], name: "byPlace" }));
  await note("indexes", people.indexes());
  await note("index", people.index("byName"));
  await note("dropIndex", people.dropIndex("byPlace"));
  await note("missing index", people.index("byPlace"));
}

async function queries(db: Database, note: Note): Promise<void> {
  const names = aql`FOR p IN ${db.collection("people")} FILTER p.name > ${"B"} SORT p.name LIMIT 5 RETURN p.name`;
  const cursor = await db.query(names, { batchSize: 2, count: true, fullCount: true });
  await note("cursor", [
    cursor.count,
    cursor.extra.stats.fullCount,
    cursor.batches.hasMore,
    await cursor.next(),
  ]);
  await note("rest", cursor.all());
  await note("stream count", (await db.query(names, { count: true, stream: true })).count);
  await note("batches", (await db.query(names, { batchSize: 2, allowRetry: true })).batches.all());
  await note("warnings", (await db.query("RETURN 1 / @n", { n: 0 })).extra.warnings);
  for (const text of [
    "RETURN (",
    "FOR x IN gone RETURN x",
    "RETURN @x",
    "RETURN NOPE()",
    'INSERT { name: "Ada" } INTO people',
  ]) {
    await note(text, db.query(text));
  }
  await note("explain", (await db.explain(names)).plan);
  await note("parse", db.parse(names));
}

async function graphs(db: Database, note: Note): Promise<void> {
  const graph = db.graph("social");
  await note("graph exists", graph.exists());
  await note("create graph", graph.create([{ collection: "knows", from: "people", to: "people" }]));
  await note("create graph twice", graph.create([]));
  await note("add vertex collection", graph.addVertexCollection("towns"));
  await note(
    "add edge definition",
    graph.addEdgeDefinition({ collection: "lives", from: "people", to: "towns" }),
  );
  await note("graph collections", Promise.all([graph.listVertexCollections(), graph.listEdgeCollections()]));
  const [people, knows] = [graph.vertexCollection("people"), graph.edgeCollection("knows")];
  await note("save vertex", people.save({ _key: "kim", name: "Kim" }, { returnNew: true }));
  await note("update vertex", people.update("kim", { age: 2 }, { returnOld: true }));
  await note("vertex", people.vertex("kim"));
  await note("save edge", knows.save({ _key: "k", _from: "people/ada", _to: "people/kim" }));
  await note("edge to nobody", knows.save({ _from: "people/ada", _to: "people/nobody" }));
  await note(
    "replace edge",
    knows.replace("k", { _from: "people/ada", _to: "people/kim", n: 1 }, { returnNew: true }),
  );
  await note("edges", db.collection("knows").outEdges("people/ada"));
  await note(
    "traversal",
    (await db.query("FOR v IN OUTBOUND 'people/ada' GRAPH 'social' RETURN v.name")).all(),
  );
  await note("remove vertex", people.remove("kim", { returnOld: true }));
  await note("its edge", knows.edge("k"));
  await note("remove edge definition", graph.removeEdgeDefinition("lives", true));
  await note("remove vertex collection", graph.removeVertexCollection("towns", true));
  await note("graphs", db.listGraphs());
  await note("drop graph", graph.drop());
  await note("what is left", db.listCollections());
}

async function transactions(db: Database, note: Note): Promise<void> {
  const people = db.collection("people");
  const first = await db.beginTransaction({ write: [people] });
  await note(
    "step",
    first.step(() => people.update("ada", { age: 40 })),
  );
  await note("outside", people.document("ada"));
  await note(
    "undeclared",
    first.step(() => db.collection("knows").save({ _from: "people/ada", _to: "people/ada" })),
  );
  await note(
    "running",
    (await db.listTransactions()).map(({ id, state }) => [id === first.id, state]),
  );
  await note("commit", (await first.commit()).status);
  await note("abort after commit", first.abort());
  const failing = db.withTransaction(people, async (step) => {
    await step(() => people.update("ada", { age: 41 }));
    await step(() => people.remove("nobody"));
  });
  await note("failing transaction", failing);
  await note("afterwards", people.document("ada"));
  await note("unknown transaction", db.transaction("1").get());
}

/** An app that knows only its `db`. Returns what each of its calls gave, or the numbers of its error. */
export async function runProgram(db: Database): Promise<Record<string, unknown>> {
  const outcomes: Record<string, unknown> = {};
  const note: Note = async (label, outcome) => {
    outcomes[label] = await Promise.resolve(outcome).catch(({ isArangoError, errorNum, code, message }) => ({
      thrown: { isArangoError, errorNum, code, message },
    }));
  };
  for (const part of [collections, documents, indexes, queries, graphs, transactions]) await part(db, note);
  return outcomes;
}
