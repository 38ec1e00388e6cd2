import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { Expiry } from "../../src/engine/expiry.ts";
import { expiryTime } from "../../src/indexes/ttl.ts";
import { truncateCollection } from "../../src/store/catalog-changes.ts";
import type { Commit } from "../../src/store/changes.ts";
import { Store } from "../../src/store/store.ts";
import type { Transaction } from "../../src/store/transaction.ts";
import { finish } from "../../src/values/task.ts";
import type { ValueObject } from "../../src/values/value.ts";

vi.mock("../../src/indexes/ttl.ts", { spy: true });

beforeEach(() => {
  vi.useFakeTimers({ now: 0 });
  return () => vi.useRealTimers();
});

function expiring(documents: ValueObject[], afterSweep = (): void => {}) {
  const store = new Store("test");
  const save = (transaction: Transaction, bodies: ValueObject[]) => {
    for (const body of bodies) transaction.collection("items").insert(body, { overwriteMode: "replace" });
  };
  const expiry = new Expiry(store, (sweep) => {
    try {
      store.transact((transaction) => (finish(sweep(transaction)), afterSweep()));
    } catch {
      // The sweep was taken back.
    }
  });
  onTestFinished(() => expiry.stop());
  store.transact((transaction) => {
    transaction.createCollection("items");
    finish(transaction.ensureIndex("items", { type: "ttl", fields: ["at"], expireAfter: 0 }));
    save(transaction, documents);
  });
  const keysAfter = (seconds: number): string[] => {
    vi.advanceTimersByTime(seconds * 1000);
    const keys: string[] = [];
    store.transact((transaction) => transaction.collection("items").scan(({ _key }) => keys.push(_key) > 0));
    return keys;
  };
  return { store, keysAfter, save: (bodies: ValueObject[]) => store.transact((each) => save(each, bodies)) };
}

test("a sweep reads only what expires", () => {
  const { keysAfter } = expiring(Array.from({ length: 5000 }, (_, i) => ({ at: i + 1 })));
  expect(keysAfter(2)).toHaveLength(4998);
  vi.mocked(expiryTime).mockClear();
  expect(keysAfter(10)).toHaveLength(4988);
  expect(vi.mocked(expiryTime).mock.calls.length).toBeGreaterThan(0);
  expect(vi.mocked(expiryTime).mock.calls.length).toBeLessThan(100);
});

test("a sweep pauses while it builds its index and while it removes many documents", () => {
  const { store, keysAfter } = expiring(Array.from({ length: 5000 }, (_, i) => ({ at: i < 3000 ? 0 : 99 })));
  const countsAtPauses = new Set<number>();
  const driven = new Expiry(store, (sweep) =>
    store.transact((transaction) => {
      for (const _ of sweep(transaction)) countsAtPauses.add(transaction.collection("items").count());
    }),
  );
  driven.sweepNow();
  driven.stop();
  expect(countsAtPauses).toContain(5000);
  expect(countsAtPauses.size).toBeGreaterThan(5);
  expect(keysAfter(0)).toHaveLength(2000);
});

test("numbers and dates expire in the order of time, not of AQL", () => {
  const { keysAfter } = expiring([
    { _key: "never", at: "0 is no date" },
    { _key: "third", at: 30 },
    { _key: "second", at: "1970-01-01T00:00:20Z" },
    { _key: "first", at: "1970-01-01T05:00:10+05:00" },
  ]);
  expect(keysAfter(15)).toEqual(["never", "third", "second"]);
  expect(keysAfter(10)).toEqual(["never", "third"]);
  expect(keysAfter(10)).toEqual(["never"]);
});

test("expiry follows updates, undone and adopted commits, and a swapped table", () => {
  const { store, keysAfter, save } = expiring([
    { _key: "a", at: 10 },
    { _key: "b", at: 10 },
    { _key: "c", at: 99 },
  ]);
  expect(keysAfter(2)).toEqual(["a", "b", "c"]);
  const commits: Commit[] = [];
  store.subscribe((commit) => commits.push(commit));
  save([{ _key: "a", at: 20 }]);
  save([{ _key: "b", at: 99 }]);
  store.undo(commits.slice(-1));
  expect(keysAfter(10)).toEqual(["a", "c"]);

  save([{ _key: "c", at: 15 }]);
  const elsewhere = commits.at(-1) as Commit;
  store.undo([elsewhere]);
  store.adopt(elsewhere.changes);
  expect(keysAfter(5)).toEqual(["a"]);

  store.transact((transaction) =>
    finish(truncateCollection(transaction, transaction.collection("items").definition)),
  );
  const truncation = commits.at(-1) as Commit;
  expect(keysAfter(10)).toEqual([]);
  store.undo([truncation]);
  expect(keysAfter(0)).toEqual(["a"]);
  expect(keysAfter(2)).toEqual([]);
});

test("a sweep that is taken back is made again", () => {
  let failures = 2;
  const { keysAfter } = expiring([{ _key: "a", at: 0 }], () => {
    if (failures-- > 0) throw new Error("taken back");
  });
  expect(keysAfter(2)).toEqual(["a"]);
  expect(keysAfter(1)).toEqual([]);
});
