import { describe, expect, it } from "vitest";
import { errorNumOf, keysOf, shell } from "./support.ts";

describe("_executeTransaction", () => {
  it("commits, passing params in and the result out", () => {
    const db = shell();
    const count = db._executeTransaction({
      collections: { write: [db.items, "others"] },
      params: { key: "k" },
      action: ({ key }) => {
        db.items.save({ _key: key });
        db._query("FOR d IN items INSERT d INTO others");
        return db.others.count();
      },
    });
    expect([count, keysOf(db.others.all())]).toEqual([1, "k"]);
  });

  it("takes back documents and index entries when the action throws", () => {
    const db = shell();
    db.items.ensureUniqueConstraint("n");
    db.items.save({ _key: "kept", n: 1 });
    const action = (): never => {
      db.items.truncate();
      db.items.save([{ n: 1 }, { n: 2 }]);
      throw new RangeError("changed my mind");
    };
    expect(() => db._executeTransaction({ collections: { write: "items" }, action })).toThrow(RangeError);
    expect(keysOf(db.items.range("n", 0, 9))).toBe("kept");
    expect([1, 2].map((n) => errorNumOf(() => db.items.save({ n })))).toEqual([1210, "no error"]);
  });

  it("takes back only the failed call if its error is caught", () => {
    const db = shell();
    const action = (): unknown => {
      db.items.save({ _key: "a" });
      return errorNumOf(() => db._query('FOR _key IN ["b", "a"] INSERT { _key } INTO items'));
    };
    expect(db._executeTransaction({ collections: { write: "items" }, action })).toBe(1210);
    expect(keysOf(db.items.all())).toBe("a");
  });

  it("refuses what the declaration or a transaction does not allow", () => {
    const db = shell();
    const collections = { write: "items" };
    const actions = [
      () => db.others.save({}),
      () => db.others.toArray(),
      () => db._create("more"),
      () => db.items.ensureSkiplist("n"),
      () => db._executeTransaction({ collections, action: () => 1 }),
      () => db._createTransaction({ collections }),
      "function () {}" as never,
      async () => db.items.save({}),
      () => Promise.resolve(db.items.save({})),
    ];
    const run = (action: () => unknown) => () =>
      db._executeTransaction({ collections, allowImplicit: false, action });
    expect(actions.map(run).map(errorNumOf)).toEqual([1652, 1652, 1653, 1653, 1651, 1651, 10, 10, 10]);
    expect(errorNumOf(() => db._executeTransaction({} as never))).toBe(10);
    expect(
      errorNumOf(() => db._executeTransaction({ collections: { read: "missing" }, action: () => 1 })),
    ).toBe(1203);
    expect(db.items.count()).toBe(0);
  });
});

describe("_createTransaction", () => {
  it("is isolated until it commits", () => {
    const db = shell();
    const transaction = db._createTransaction({ collections: { write: "items" } });
    transaction.collection("items").save({ _key: "inside" });
    db.items.save({ _key: "outside" });
    expect(transaction.query("FOR d IN items RETURN d._key").toArray()).toEqual(["inside"]);
    expect(keysOf(db.items.all())).toBe("outside");
    expect([transaction.commit().status, transaction.commit().status]).toEqual(["committed", "committed"]);
    expect(keysOf(db.items.all())).toBe("outside inside");
    expect(errorNumOf(() => transaction.abort())).toBe(1653);
  });

  it("aborts on a conflict, and leaves nothing", () => {
    const db = shell();
    db.items.save({ _key: "k", n: 0 });
    const transaction = db._createTransaction({ collections: { write: "items" } });
    const items = transaction.collection("items");
    items.save({ _key: "new" });
    items.update("k", { n: 1 });
    db.items.update("k", { n: 2 });
    expect(errorNumOf(() => transaction.commit())).toBe(1200);
    expect([transaction.running(), transaction.abort().status]).toEqual([false, "aborted"]);
    expect(errorNumOf(() => items.count())).toBe(1654);
    expect(db.items.toArray()).toMatchObject([{ n: 2 }]);
  });
});

it("an open transaction goes on reading a collection that is renamed or dropped", () => {
  const db = shell();
  for (const collection of [db.items, db.others]) collection.save({ _key: "a" });
  const transaction = db._createTransaction({ collections: { write: ["items", "others"] } });
  const held = transaction.collection("items");
  db.items.rename("renamed");
  db._drop("others");
  expect(held.document("a")._id).toBe("items/a");
  expect(transaction.collection("others").count()).toBe(1);
  expect(errorNumOf(() => held.save({}))).toBe(1200);
});
