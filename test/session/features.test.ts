import "fake-indexeddb/auto";
import { expect, onTestFinished, test, vi } from "vitest";
import type { Database, OpenOptions } from "../../src/node.ts";
import { ALL_FEATURES } from "../../src/session/features/all.ts";
import type { Feature } from "../../src/session/features/feature.ts";
import { callMethod } from "../../src/session/methods.ts";
import { Session } from "../../src/session/session.ts";
import { sync } from "../../src/sync/index.ts";
import * as core from "../../src/worker/core/index.ts";
import { failure, openForTest, rows } from "../support/databases.ts";
import { memoryRemote } from "../sync/memory-remote.ts";

/** Opens a database as a worker with these features would. */
async function openWith(features: readonly Feature[], name: string, options: OpenOptions): Promise<Database> {
  const open = Session.open;
  vi.spyOn(Session, "open").mockImplementationOnce((given, rest) => open(given, { ...rest, features }));
  return openForTest(name, options);
}

const without = (name: string) => ALL_FEATURES.filter((feature) => feature.name !== name);
const needs = (name: string) => failure(9, `needs the feature "${name}"`);

const IN_MEMORY: OpenOptions = { storage: "memory", collections: { notes: {}, links: { type: "edge" } } };
const SCHEMA = { rule: { required: ["text"] } };

async function syncOnce(db: Database, remote = memoryRemote()) {
  const link = sync(db, { remote, collections: ["notes"] });
  try {
    await link.flush();
  } finally {
    await link.stop();
  }
}

const USES: [string, (db: Database) => Promise<unknown>, unknown][] = [
  ["analyzers", (db) => rows(db, "RETURN TOKENS('running', 'text_en')"), [["run"]]],
  ["dates", (db) => rows(db, "RETURN CALL('date_year', 0)"), [1970]],
  ["explain", async (db) => (await db.explain("RETURN 1")).plan.nodes.length, 2],
  ["explain", async (db) => (await db.query("RETURN 1", {}, { profile: 2 })).extra.plan?.nodes.length, 2],
  ["hashes", (db) => rows(db, "RETURN LEFT(MD5('a'), 4)"), ["0cc1"]],
  ["files", async (db) => (await db.exportQuery("RETURN 7", {}, { format: "jsonl" })).text(), "7\n"],
  [
    "fulltext",
    async (db) => {
      await db.collection("notes").ensureIndex({ type: "fulltext", fields: ["text"] });
      return rows(db, "FOR n IN FULLTEXT(notes, 'text', 'pear') RETURN n._key");
    },
    ["a"],
  ],
  [
    "geo",
    async (db) => {
      await db.collection("notes").ensureIndex({ type: "geo", fields: ["at"] });
      const query = "FOR n IN notes SORT DISTANCE(n.at[0], n.at[1], 0, 0) LIMIT 1 RETURN n._key";
      const cursor = await db.query(query);
      return [await cursor.all(), cursor.extra.stats?.scannedIndex];
    },
    [["a"], 1],
  ],
  ["graphs", (db) => rows(db, "FOR v IN 0..1 OUTBOUND 'notes/a' links RETURN v._key"), ["a"]],
  [
    "graphs",
    (db) => rows(db, "FOR v IN ANY SHORTEST_PATH 'notes/a' TO 'notes/a' links RETURN v._key"),
    ["a"],
  ],
  ["graphs", (db) => db.listGraphs(), []],
  [
    "schemas",
    async (db) => {
      await db.collection("notes").properties({ schema: SCHEMA });
      return db
        .collection("notes")
        .save({})
        .catch(({ errorNum }) => errorNum);
    },
    1620,
  ],
  ["simpleQueries", async (db) => (await db.collection("notes").byExample({ _key: "a" })).count, 1],
  ["sync", syncOnce, undefined],
];

test("every feature is exported, and used below", () => {
  const { serve: _, ...exported } = core;
  expect(exported).toEqual(Object.fromEntries(ALL_FEATURES.map((feature) => [feature.name, feature])));
  expect([...new Set(USES.map(([name]) => name))].sort()).toEqual(Object.keys(exported).sort());
});

test.each(USES)("a use of %s needs that feature and no other", async (name, use, expected) => {
  const useWith = async (features: readonly Feature[]) => {
    const db = await openWith(features, "test", IN_MEMORY);
    await db.collection("notes").save({ _key: "a", text: "a pear", at: [1, 2] });
    return use(db);
  };
  expect(await useWith(ALL_FEATURES.filter((feature) => feature.name === name))).toEqual(expected);
  await expect(useWith(without(name))).rejects.toMatchObject(needs(name));
});

test.each(without("explain"))("whatever $name brings is missed under its name", async (feature) => {
  const session = await Session.open("test", { storage: "memory", features: without(feature.name) });
  onTestFinished(() => session.stop());
  const call = async (method: string, ...args: unknown[]) =>
    callMethod({ session } as never, method as never, args);
  const functions = (feature.functions ?? []).flatMap(({ name, aliases = [] }) => [name, ...aliases]);
  const methods = Object.keys({ ...feature.operations, ...feature.methods });
  expect(functions.length + methods.length).toBeGreaterThan(0);
  for (const name of functions)
    await expect(call("runQuery", `RETURN ${name}()`, {}), name).rejects.toMatchObject(needs(feature.name));
  for (const name of methods) await expect(call(name), name).rejects.toMatchObject(needs(feature.name));
});

test("a misspelt function is not blamed on a feature that is there", async () => {
  const db = await openWith([core.dates], "test", IN_MEMORY);
  await expect(rows(db, "RETURN DATE_YAER(0)")).rejects.toMatchObject(failure(1540));
  await expect(rows(db, "RETURN NOTHING()")).rejects.toMatchObject(failure(1540));
  await expect(rows(db, "RETURN GEO_APP::AREA()")).rejects.toMatchObject(failure(1582));
});

test("without features, a database that uses them opens and loses nothing", async () => {
  const options: OpenOptions = {
    collections: {
      places: {
        indexes: [
          { type: "geo", fields: ["at"] },
          { type: "fulltext", fields: ["text"] },
        ],
      },
      checked: { schema: SCHEMA },
      notes: { indexes: [{ type: "ttl", fields: ["until"], expireAfter: 0 }] },
      brief: { indexes: [{ type: "ttl", fields: ["until"], expireAfter: 0 }] },
    },
  };
  const remote = memoryRemote();
  const whole = await openForTest("kept", options);
  await whole.createGraph("social", [{ collection: "links", from: ["places"], to: ["places"] }]);
  await whole.collection("places").saveAll([
    { _key: "old", at: [1, 1], text: "mill" },
    { _key: "gone", at: [0, 0] },
  ]);
  await whole.collection("checked").save({ _key: "a", text: "" });
  await syncOnce(whole, remote);
  const until = Date.now() / 1000 + 3600;
  await whole.collection("notes").save({ _key: "unsent", until });
  await whole.collection("brief").save({ until });
  await whole.close();

  vi.useFakeTimers({ toFake: ["Date"], now: (until + 1) * 1000 });
  onTestFinished(() => void vi.useRealTimers());
  const changed = { ...options.collections, checked: { schema: SCHEMA, waitForSync: true } };
  const lean = await openWith([], "kept", { collections: changed });
  expect(
    await Promise.all(
      ["notes", "checked", "brief"].map((name) => rows(lean, `FOR d IN ${name} RETURN d._key`)),
    ),
  ).toEqual([["unsent"], ["a"], []]);
  await lean.collection("places").save({ _key: "new", at: [2, 2], text: "new mill" });
  await lean.collection("places").remove("gone");
  await expect(lean.collection("checked").save({})).rejects.toMatchObject(needs("schemas"));
  await expect(lean.collection("notes").save({})).rejects.toMatchObject(needs("sync"));
  await expect(lean.collection("notes").truncate()).rejects.toMatchObject(needs("sync"));
  await expect(lean.collection("links").drop()).rejects.toMatchObject(failure(1942));
  await lean.createCollection("checkpoint");
  await lean.close();
  vi.useRealTimers();

  const again = await openForTest("kept");
  expect(
    await rows(again, "RETURN [NEAR(places, 0, 0)[*]._key, FULLTEXT(places, 'text', 'mill')[*]._key]"),
  ).toEqual([
    [
      ["old", "new"],
      ["old", "new"],
    ],
  ]);
  await expect(again.collection("checked").save({})).rejects.toMatchObject(failure(1620));
  expect(await again.listGraphs()).toHaveLength(1);
  await syncOnce(again, remote);
  const other = await openForTest("test", IN_MEMORY);
  await syncOnce(other, remote);
  expect(await rows(other, "FOR n IN notes RETURN n._key")).toEqual(["unsent"]);
});
