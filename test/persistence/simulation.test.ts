import "fake-indexeddb/auto";
import { expect, onTestFinished, test, vi } from "vitest";
import { isArangoError, type Database } from "../../src/node.ts";
import { openForTest, rows } from "../support/databases.ts";
import { pauseAtEveryChance } from "../support/pacing.ts";
import { seededRandom, seeds } from "../support/random.ts";

type Random = (limit: number) => number;
type Item = { _key: string; rank: number; padding: string };

/** What the database should hold. Each writer has keys of its own, and all share the counter. */
interface Model {
  counter: number;
  items: Map<string, Item>;
}

/** A write, and what it does to the model if it takes place. Each also leaves its number in `receipts`. */
interface Step {
  query: string;
  bindVars: object;
  apply(model: Model): void;
}

const WRITERS = 3;
const COLLECTIONS = {
  items: { indexes: [{ type: "skiplist", fields: ["rank"] }] },
  counters: {},
  receipts: {},
} as const;

function randomStep(random: Random, writer: number): Step {
  const keys = (count: number) => [
    ...new Set(Array.from({ length: count }, () => `w${writer}-${random(120)}`)),
  ];
  const kind = random(10);
  if (kind < 3) {
    const query = "UPSERT { _key: 'c' } INSERT { _key: 'c', n: 1 } UPDATE { n: OLD.n + 1 } IN counters";
    return { query, bindVars: {}, apply: (model) => model.counter++ };
  }
  if (kind < 5) {
    const doomed = keys(1 + random(60));
    const query = "FOR key IN @doomed REMOVE key IN items OPTIONS { ignoreErrors: true }";
    return {
      query,
      bindVars: { doomed },
      apply: (model) => doomed.forEach((key) => model.items.delete(key)),
    };
  }
  // The large writes fill several pages, split documents over records, and force checkpoints.
  const [count, size] = kind < 8 ? [1 + random(3), 20] : kind < 9 ? [60, 5000] : [3, 130_000];
  const items = keys(count).map((_key) => ({ _key, rank: random(50), padding: "x".repeat(random(size)) }));
  const query = "FOR item IN @items INSERT item INTO items OPTIONS { overwriteMode: 'replace' }";
  return {
    query,
    bindVars: { items },
    apply: (model) => items.forEach((item) => model.items.set(item._key, item)),
  };
}

/** Makes IndexedDB requests throw, or abort their transaction, while `chance` is above 0. */
function injectFaults(random: Random) {
  const faults = { chance: 0, injected: 0 };
  for (const method of ["add", "put", "get", "getAll", "delete"] as const) {
    const original = IDBObjectStore.prototype[method] as (...args: unknown[]) => IDBRequest;
    const spy = vi.spyOn(IDBObjectStore.prototype, method).mockImplementation(function (
      this: IDBObjectStore,
      ...args
    ) {
      if (random(1000) >= faults.chance) return original.apply(this, args);
      faults.injected++;
      if (random(2) === 0) throw new DOMException("injected", "UnknownError");
      const request = original.apply(this, args);
      this.transaction.abort();
      return request;
    });
    onTestFinished(() => spy.mockRestore());
  }
  return faults;
}

async function perform(db: Database, { query, bindVars }: Step, receipt: string, inTransaction: boolean) {
  if (!inTransaction) {
    await db.query(`LET done = (${query}) INSERT { _key: @receipt } INTO receipts`, { ...bindVars, receipt });
    return;
  }
  await db.withTransaction(Object.keys(COLLECTIONS), async (step) => {
    await step(() => db.query(query, { ...bindVars }));
    await step(() => db.collection("receipts").save({ _key: receipt }));
  });
}

async function expectAgreement(db: Database, model: Model) {
  const items = await rows<Item>(db, "FOR i IN items RETURN KEEP(i, '_key', 'rank', 'padding')");
  expect(new Map(items.map((item) => [item._key, item]))).toEqual(model.items);
  expect((await db.collection("items").count()).count).toBe(model.items.size);
  expect(await rows(db, "RETURN DOCUMENT('counters/c').n || 0")).toEqual([model.counter]);
  const indexed = await rows(db, "FOR i IN items FILTER i.rank >= 25 SORT i.rank RETURN i._key");
  const expected = items.filter(({ rank }) => rank >= 25).sort((a, b) => a.rank - b.rank);
  expect(indexed).toEqual(expected.map(({ _key }) => _key));
  return items.map(({ _key }) => _key);
}

test.each(seeds([1, 2, 3, 4, 5, 6]))(
  "several writers with faults and reopenings agree with a plain model (seed %i)",
  { timeout: 120_000 },
  async (seed) => {
    const random = seededRandom(seed);
    if (seed % 2 === 0) pauseAtEveryChance();
    const faults = injectFaults(seededRandom(seed + 100));
    const connect = () => openForTest(`simulation-${seed}`, { collections: COLLECTIONS });
    const handles = await Promise.all(Array.from({ length: WRITERS }, connect));
    const model: Model = { counter: 0, items: new Map() };
    let rejected = 0;

    for (let round = 0; round < 40; round++) {
      const steps = handles.map((_, writer) => randomStep(random, writer));
      faults.chance = random(2) * 30;
      const outcomes = await Promise.allSettled(
        handles.map(async (db, writer) => {
          if (random(12) === 0) await db.createCollection(`extra${round}-${writer}`);
          await perform(db, steps[writer], `${round}-${writer}`, random(4) === 0);
        }),
      );
      faults.chance = 0;

      for (const [writer, outcome] of outcomes.entries()) {
        const wasApplied = await handles[writer].collection("receipts").documentExists(`${round}-${writer}`);
        if (wasApplied) steps[writer].apply(model);
        if (outcome.status === "fulfilled") {
          expect(wasApplied).toBe(true);
          continue;
        }
        rejected++;
        expect(isArangoError(outcome.reason) && outcome.reason.errorNum).toBeOneOf([15, 34, 1200]);
        if (!outcome.reason.mayHaveBeenApplied) expect(wasApplied).toBe(false);
      }

      const [chosen, action] = [random(WRITERS), random(3)];
      if (action === 0) {
        await handles[chosen].close({ force: random(2) === 0 });
        handles[chosen] = await connect();
      } else if (action === 1) {
        await expectAgreement(handles[chosen], model);
      }
    }

    const orders = await Promise.all([...handles, await connect()].map((db) => expectAgreement(db, model)));
    for (const order of orders) expect(order).toEqual(orders[0]);
    expect(faults.injected).toBeGreaterThan(0);
    expect(rejected).toBeLessThan(40 * WRITERS * 0.5);
  },
);
