import "fake-indexeddb/auto";
import { describe, expect, test } from "vitest";
import { open, type ArangoError, type Database, type Transaction } from "../../src/node.ts";
import { openForTest, rows } from "../support/databases.ts";
import { pauseAtEveryChance } from "../support/pacing.ts";
import { seededRandom, seeds } from "../support/random.ts";

type Random = (limit: number) => number;
/** Makes exactly one call before it returns. */
type Call = (db: Database, transaction: Transaction) => Promise<unknown>;

const NAMES = ["large", "inbox", "archive"];
const UNIQUE = { type: "hash", fields: ["code"], unique: true, sparse: true, name: "byCode" } as const;
const RANKED = { type: "skiplist", fields: ["n"], name: "byN" } as const;

/** Collections of one page and of forty, so that they take different times to load, and some answer early. */
async function store(name: string): Promise<void> {
  const db = await open(name, {
    collections: {
      large: { indexes: [RANKED] },
      inbox: { indexes: [UNIQUE] },
      archive: {},
      tickets: { keyOptions: { type: "autoincrement" } },
      links: { type: "edge" },
    },
  });
  await rows(db, "FOR n IN 0..39 INSERT { _key: CONCAT('k', n), n, padding: REPEAT('x', 55000) } INTO large");
  await rows(db, "FOR n IN 0..3 INSERT { _key: CONCAT('k', n), n, code: n } INTO inbox");
  await rows(db, "FOR to IN ['large/k1', 'archive/k1'] INSERT { _from: 'inbox/k0', _to: to } INTO links");
  await db.createCollection("checkpoint");
  await db.collection("archive").save({ _key: "k1", n: 1 });
  await db.close();
}

function randomCall(random: Random): [label: string, call: Call] {
  const [a, b] = [NAMES[random(3)], NAMES[random(3)]];
  const [key, n, code] = [`k${random(6)}`, random(50), random(6)];
  const query = (text: string) => (db: Database) => rows(db, text);
  const calls: Record<string, Call> = {
    save: (db) => db.collection(a).save({ _key: key, n, code }),
    update: (db) => db.collection(a).update(key, { n }, { returnOld: true }),
    remove: (db) => db.collection(a).remove(key),
    read: (db) => db.collection(a).document(key),
    count: async (db) => (await db.collection(a).count()).count,
    byExample: (db) => db.collection(a).removeByExample({ n: code }),
    truncate: (db) => db.collection(a).truncate(),
    drop: (db) => db.collection(a).drop(),
    create: (db) => db.collection(a).create(),
    rename: (db) => db.renameCollection(a, b),
    list: (db) => db.listCollections(),
    ensureIndex: (db) => db.collection(a).ensureIndex(UNIQUE),
    dropIndex: (db) => db.collection(a).dropIndex("byCode"),
    schema: (db) => db.collection(a).properties({ schema: { rule: { required: ["code"] } } }),
    scan: query(`FOR d IN ${a} RETURN [d._key, d.n]`),
    range: query(`FOR d IN ${a} FILTER d.n >= ${code} SORT d.n, d._key LIMIT 3 RETURN d._key`),
    copy: query(
      `FOR d IN ${a} LIMIT 4 INSERT KEEP(d, '_key', 'n') INTO ${b} OPTIONS { overwriteMode: 'update' }`,
    ),
    join: query(
      `FOR d IN ${a} LIMIT 2 UPDATE d WITH { n: LENGTH(FOR e IN ${b} FILTER e.n < 3 RETURN 1) } IN ${a}`,
    ),
    ticket: query(`FOR i IN 1..2 INSERT { n: DOCUMENT(CONCAT('${a}', '/k', i)).n } INTO tickets RETURN NEW`),
    document: query(`RETURN [DOCUMENT('${a}/${key}').n, DOCUMENT(${b}, '${key}').n]`),
    computed: query(`LET name = NOOPT('${a}') RETURN [DOCUMENT(name, '${key}').n, COLLECTION_COUNT(name)]`),
    traverse: query("FOR v IN OUTBOUND 'inbox/k0' links RETURN v.n"),
    bound: (db) => rows(db, "FOR d IN @@from LIMIT 1 REMOVE d._key IN @@to", { "@from": a, "@to": b }),
    importFile: (db) =>
      db.importFile(new Blob([`_key,n\n${key},${n}\n`]), { collection: a, onDuplicate: "update" }),
    exportQuery: async (db) => (await db.exportQuery(`FOR d IN ${a} RETURN d.n`, { format: "json" })).text(),
    dump: async (db) => {
      const zip = await db.dump();
      const copy = await openForTest("copy", { storage: "memory" });
      return (await copy.restore(zip)).collections;
    },
    stepRead: (db, transaction) => transaction.step(() => rows(db, `FOR d IN ${a} RETURN d.n`)),
    stepWrite: (db, transaction) => transaction.step(() => db.collection("archive").update("k1", { n })),
    commit: async (_db, transaction) => (await transaction.commit()).status,
    status: async (_db, transaction) => (await transaction.get()).status,
    transactions: async (db) => (await db.listTransactions()).length,
  };
  const kinds = Object.keys(calls);
  const kind = kinds[random(kinds.length)];
  return [`${kind} ${a} ${b} ${key}`, calls[kind]];
}

/** Without what differs from run to run, or with what happens to be built. */
async function outcomeOf(label: string, call: Promise<unknown>) {
  const result = await call.catch(({ errorNum }: ArangoError) => ({ errorNum }));
  const unstable = ["_rev", "_oldRev", "padding", "selectivityEstimate"];
  return `${label}: ${JSON.stringify(result, (name, value) => (unstable.includes(name) ? undefined : value))}`;
}

async function contents(db: Database) {
  const found: Record<string, unknown> = {};
  for (const { name } of await db.listCollections()) {
    const indexes = (await db.collection(name).indexes()).map((index) => index.name);
    found[name] = [indexes, await rows(db, `FOR d IN ${name} RETURN [d._from || d._key, d.n, d.code]`)];
  }
  return found;
}

async function play(name: string, seed: number, isAwaited: boolean, hasPeer: boolean) {
  await store(name);
  if (hasPeer) await openForTest(name);
  const db = await openForTest(name);
  if (isAwaited) await contents(db);
  const random = seededRandom(seed);
  const transaction = await db.beginTransaction(["archive"]);
  // An open transaction changes what has to be loaded, so some sequences go without.
  if (random(2) === 0) await transaction.abort();
  const outcomes = [];
  for (let i = 0; i < 24; i++) {
    const [label, call] = randomCall(random);
    const outcome = outcomeOf(label, call(db, transaction));
    outcomes.push(outcome);
    const pause = random(6);
    if (isAwaited) await outcome;
    else if (pause === 0) await new Promise(setImmediate);
  }
  const results = await Promise.all(outcomes);
  await db.close();
  return { results, stored: await contents(await openForTest(name)) };
}

test.each(seeds(Array.from({ length: 40 }, (_, i) => i + 1)))(
  "unawaited calls on a freshly opened database give what they give awaited and loaded (seed %i)",
  async (seed) => {
    const awaited = await play(`awaited ${seed}`, seed, true, false);
    if (seed % 2 === 0) pauseAtEveryChance();
    expect(await play(`unawaited ${seed}`, seed, false, seed % 3 === 0)).toEqual(awaited);
  },
);

describe("just after a reopen", () => {
  async function reopened(name: string): Promise<Database> {
    await store(name);
    return openForTest(name);
  }

  test("a query that moves documents is not overtaken by the truncation after it", async () => {
    const db = await reopened("move");
    await Promise.all([
      db.query("FOR m IN inbox FILTER m.n > 1 AND DOCUMENT('large/k0') INSERT m INTO archive"),
      db.collection("inbox").truncate(),
    ]);
    expect(await rows(db, "RETURN [(FOR d IN inbox RETURN d.n), (FOR d IN archive RETURN d.n)]")).toEqual([
      [[], [1, 2, 3]],
    ]);
  });

  test("a dump holds what a later truncation removes, and a restore is seen by the call after it", async () => {
    const db = await reopened("backup");
    const inbox = db.collection("inbox");
    const [zip] = await Promise.all([db.dump(), inbox.truncate()]);
    const [, { count }] = await Promise.all([db.restore(zip, { overwrite: true }), inbox.count()]);
    expect(count).toBe(4);
  });

  test("save, drop and create leave an empty collection", async () => {
    const inbox = (await reopened("recreate")).collection("inbox");
    await Promise.all([inbox.save({}), inbox.drop(), inbox.create()]);
    expect((await inbox.count()).count).toBe(0);
  });

  test("a unique index refuses the save that was made before it was dropped", async () => {
    const inbox = (await reopened("unique")).collection("inbox");
    const [saved] = await Promise.allSettled([inbox.save({ code: 1 }), inbox.dropIndex("byCode")]);
    expect(saved).toMatchObject({ reason: { errorNum: 1210 } });
  });

  test("a query that has to wait for a collection halfway skips no generated key", async () => {
    const db = await reopened("keys");
    const text =
      "LET keys = (FOR i IN 1..2 INSERT {} INTO tickets RETURN NEW._key) FOR d IN inbox LIMIT 1 RETURN keys";
    expect(await rows(db, text)).toEqual([["1", "2"]]);
  });

  test("a transaction sees the write before its begin, and not the one after", async () => {
    const db = await reopened("begin");
    const [, transaction] = await Promise.all([
      db.collection("large").update("k0", { n: -1 }),
      db.beginTransaction({ read: ["inbox"] }),
      db.collection("archive").truncate(),
    ]);
    const seen = await transaction.step(() =>
      rows(db, "RETURN [DOCUMENT('large/k0').n, (FOR d IN archive RETURN d.n)]"),
    );
    expect(seen).toEqual([[-1, [1]]]);
  });

  test("calls that no result can tell apart pass one that waits for its collection", async () => {
    const db = await reopened("passing");
    const order: string[] = [];
    const note = (name: string, call: Promise<unknown>) => call.then(() => order.push(name));
    await Promise.all([
      note("large", db.query("FOR d IN large UPDATE d WITH { n: 0 } IN large")),
      note("inbox", db.collection("inbox").save({})),
      note("list", db.listCollections()),
    ]);
    expect(order).toEqual(["list", "inbox", "large"]);
  });
});
