import { expect, test, vi } from "vitest";
import type { Database } from "../../src/node.ts";
import { failure, openInMemory, rows } from "../support/databases.ts";
import { seededRandom } from "../support/random.ts";

async function bank() {
  const db = await openInMemory({
    accounts: { indexes: [{ type: "hash", fields: ["iban"], unique: true, sparse: true }] },
    log: {},
  });
  const accounts = db.collection("accounts");
  await accounts.saveAll([
    { _key: "ada", balance: 100, iban: "A" },
    { _key: "bob", balance: 0, iban: "B" },
  ]);
  return { db, accounts };
}

const balances = (db: Database) => rows(db, "FOR a IN accounts RETURN a.balance");

test("writes are seen by their own transaction only, until it commits", async () => {
  const { db, accounts } = await bank();
  const transaction = await db.beginTransaction([accounts, "log"]);
  await transaction.step(() => accounts.update("ada", { balance: 60 }));
  await transaction.step(() => db.query("UPDATE 'bob' WITH { balance: 40 } IN accounts INSERT {} INTO log"));
  expect(await transaction.step(() => balances(db))).toEqual([60, 40]);
  expect(await balances(db)).toEqual([100, 0]);
  expect(await db.listTransactions()).toEqual([{ id: transaction.id, state: "running" }]);

  expect(await transaction.commit()).toEqual({ id: transaction.id, status: "committed" });
  expect(await balances(db)).toEqual([60, 40]);
  expect((await transaction.commit()).status).toBe("committed");
  expect((await db.collection("log").count()).count).toBe(1);
  await expect(transaction.abort()).rejects.toMatchObject(failure(1653));
});

test("a transaction keeps seeing the state at its start", async () => {
  const { db, accounts } = await bank();
  const transaction = await db.beginTransaction({ read: accounts });
  await accounts.update("ada", { balance: 1 });
  await accounts.save({ balance: 7 });
  expect(await transaction.step(() => balances(db))).toEqual([100, 0]);
  await accounts.truncate();
  expect((await transaction.step(() => accounts.count())).count).toBe(2);
  await transaction.commit();
});

test("withTransaction aborts when its callback rejects", async () => {
  const { db, accounts } = await bank();
  const failing = db.withTransaction(accounts, async (step) => {
    await step(() => accounts.truncate());
    throw new Error("changed my mind");
  });
  await expect(failing).rejects.toThrow("changed my mind");
  expect(await balances(db)).toEqual([100, 0]);
  expect(await db.listTransactions()).toEqual([]);
});

test("of two transactions that write one document, the later gets 1200", async () => {
  const { db, accounts } = await bank();
  const [first, second, third] = await Promise.all([1, 2, 3].map(() => db.beginTransaction("accounts")));
  await first.step(() => accounts.update("ada", { balance: 1 }));
  await second.step(() => accounts.update("bob", { balance: 2 }));
  await second.step(() => accounts.remove("ada"));
  await first.commit();
  await expect(second.commit()).rejects.toMatchObject(failure(1200, "accounts/ada"));
  await expect(third.step(() => accounts.update("ada", { balance: 3 }))).rejects.toMatchObject(failure(1200));
  expect(await balances(db)).toEqual([1, 0]);
  expect((await second.get()).status).toBe("aborted");
});

test("an exclusive collection must not change at all", async () => {
  const { db, accounts } = await bank();
  const transaction = await db.beginTransaction({ exclusive: accounts });
  await transaction.step(() => accounts.update("ada", { balance: 1 }));
  await accounts.update("bob", { balance: 2 });
  await expect(transaction.commit()).rejects.toMatchObject(failure(1200, "exclusive"));
});

test("unique values can be swapped, but not taken twice", async () => {
  const { db, accounts } = await bank();
  await db.withTransaction(accounts, async (step) => {
    for (const [key, iban] of [
      ["ada", "T"],
      ["bob", "A"],
      ["ada", "B"],
    ])
      await step(() => accounts.update(key, { iban }));
  });
  const transaction = await db.beginTransaction(accounts);
  await expect(transaction.step(() => accounts.save({ iban: "A" }))).rejects.toMatchObject(
    failure(1210, "bob"),
  );
  await transaction.step(() => accounts.save({ iban: "C" }));
  await accounts.save({ iban: "C" });
  await expect(transaction.commit()).rejects.toMatchObject(failure(1210));
  expect(await rows(db, "FOR a IN accounts RETURN a.iban")).toEqual(["B", "A", "C"]);
});

test("a transaction is held to what it declared", async () => {
  const { db, accounts } = await bank();
  await expect(db.beginTransaction("missing")).rejects.toMatchObject(failure(1203));
  const transaction = await db.beginTransaction({ read: accounts }, { allowImplicit: false });
  await expect(transaction.step(() => accounts.saveAll([{}]))).rejects.toMatchObject(
    failure(1652, '"write"'),
  );
  await expect(transaction.step(() => db.collection("log").count())).rejects.toMatchObject(
    failure(1652, '"read"'),
  );
  await expect(transaction.step(() => db.createCollection("more"))).rejects.toMatchObject(failure(1653));
  await expect(db.transaction("999").commit()).rejects.toMatchObject(failure(1655));
});

test("an abandoned transaction expires", async () => {
  const { db, accounts } = await bank();
  vi.useFakeTimers();
  try {
    const transaction = await db.beginTransaction(accounts);
    vi.advanceTimersByTime(59_000);
    await transaction.step(() => accounts.remove("ada"));
    vi.advanceTimersByTime(59_000);
    expect((await transaction.get()).status).toBe("running");
    vi.advanceTimersByTime(2000);
    await expect(transaction.commit()).rejects.toMatchObject(failure(1654, "idle"));
    expect(await balances(db)).toEqual([100, 0]);
  } finally {
    vi.useRealTimers();
  }
});

test.each([1, 2, 3])("indexes in a transaction answer as a private copy would (seed %i)", async (seed) => {
  const random = seededRandom(seed);
  const indexes = [
    { type: "skiplist", fields: ["n"] },
    { type: "hash", fields: ["word"] },
    { type: "fulltext", fields: ["word"] },
    { type: "geo", fields: ["n", "n2"] },
  ] as const;
  const [shared, copy] = await Promise.all([1, 2].map(() => openInMemory({ items: { indexes } })));
  let unique = 0;
  const randomWrite = (prefix: string) => {
    const _key = `${prefix}${random(25)}`;
    const n = random(80) + ++unique / 1000;
    const item = { _key, n, n2: n, word: ["red", "green", "blue"][random(3)] };
    const removes = random(3) === 0;
    return (db: Database) =>
      removes
        ? db.collection("items").removeAll([_key])
        : db.collection("items").saveAll([item], { overwriteMode: "replace" });
  };
  for (let i = 0; i < 60; i++) await Promise.all([shared, copy].map(randomWrite(i % 2 ? "mine" : "theirs")));

  const transaction = await shared.beginTransaction("items");
  for (let i = 0; i < 40; i++) {
    await randomWrite("theirs")(shared);
    const write = randomWrite("mine");
    await Promise.all([transaction.step(() => write(shared)), write(copy)]);
    for (const query of [
      "FOR i IN items FILTER i.n > 20 SORT i.n DESC LIMIT 9 RETURN i._key",
      "FOR i IN items FILTER i.word == 'red' SORT i._key RETURN i._key",
      "FOR i IN FULLTEXT(items, 'word', 'prefix:gr') SORT i._key RETURN i._key",
      "FOR i IN NEAR(items, 40, 40, 5) RETURN i._key",
      "RETURN [LENGTH(items), SORTED(FOR i IN items RETURN i._key)]",
    ]) {
      expect(await transaction.step(() => rows(shared, query)), query).toEqual(await rows(copy, query));
    }
  }
});

test.each([0, -1, "60"])("an idleTimeout of %j is refused", async (idleTimeout) => {
  const db = await openInMemory();
  const options = { idleTimeout: idleTimeout as number };
  await expect(db.beginTransaction("notes", options)).rejects.toMatchObject(failure(10, "idleTimeout"));
});
