import { aql, listDatabases, open } from "zutano";
import { workWithAirports } from "./airports.js";
import { makeOrders, makeShops } from "./orders.js";

const rows = async (db, ...query) => (await db.query(...query)).all();

/** Stores that many orders, then reports on what the database holds. */
export async function mainJob(toStore) {
  const db = await open("orders", {
    collections: { shops: {}, orders: { indexes: [{ type: "persistent", fields: ["shop"] }] } },
  });
  if (toStore > 0) {
    await db.collection("shops").saveAll(makeShops());
    await db.collection("orders").import(makeOrders(toStore));
  }
  const { count } = await db.collection("orders").count();
  const byRegion = await rows(
    db,
    aql`
    FOR shop IN shops
      FOR order IN orders FILTER order.shop == shop._key AND order.paid
        COLLECT region = shop.region AGGREGATE total = LENGTH(1), cents = SUM(order.cents)
        RETURN { region, orders: total, cents }`,
  );
  const { _id, _rev, ...last } = await db.collection("orders").document(`order${count - 1}`);
  return { count, byRegion, last, databases: await listDatabases() };
}

/** Three handles race for log entries and checkpoints. Browsers differ in when a failed request aborts. */
export async function race(rounds) {
  const connect = () => open("app", { collections: { counters: {} } });
  const write = async (writer) => {
    const db = await connect();
    for (let i = 0; i < rounds; i++) {
      await db.query("UPSERT { _key: 'c' } INSERT { _key: 'c', n: 1 } UPDATE { n: OLD.n + 1 } IN counters");
      if (i % 4 === 0) await db.createCollection(`${writer}${i}`);
    }
  };
  await Promise.all(["a", "b", "c"].map(write));
  const db = await connect();
  return {
    counted: (await db.collection("counters").document("c")).n,
    collections: (await db.listCollections()).length,
  };
}

/** One handle watches what another writes. */
export async function live() {
  const [reader, writer] = [await open("app", { collections: { notes: {} } }), await open("app")];
  const notes = writer.collection("notes");
  const deliveries = [];
  const subscribe = () =>
    reader.live("FOR n IN notes SORT n._key RETURN n.text").subscribe(
      (rows) => waiter.resolve(rows),
      (error) => waiter.reject(error),
    );
  let waiter;
  for (const step of [
    subscribe,
    () =>
      notes.saveAll([
        { _key: "a", text: "one" },
        { _key: "b", text: "two" },
      ]),
    () => notes.update("a", { text: "three" }),
    () => notes.remove("b"),
  ]) {
    const delivered = new Promise((resolve, reject) => (waiter = { resolve, reject }));
    await step();
    deliveries.push(await delivered);
  }
  return deliveries;
}

export async function files() {
  return workWithAirports({ open, aql }, await (await fetch("/public/airports.csv")).text());
}

const ITEMS = 10;
const openLedger = () =>
  open("app", {
    collections: { ledger: {}, items: { indexes: [{ type: "persistent", fields: ["step"] }] } },
  });

/** Each step adds a line and replaces an item, which is often large enough to bring on a checkpoint. */
export async function writeForever(first, onResolved) {
  const db = await openLedger();
  for (let step = first; ; step++) {
    await db.query(aql`
      INSERT { step: ${step} } INTO ledger
      INSERT { _key: TO_STRING(${step % ITEMS}), step: ${step}, text: REPEAT("x", ${(step % 7) * 30_000}) } INTO items
        OPTIONS { overwriteMode: "replace" }`);
    void onResolved(step);
  }
}

export async function readSteps() {
  const db = await openLedger();
  return {
    ledger: await rows(db, "FOR l IN ledger RETURN l.step"),
    items: await rows(db, "FOR i IN items FILTER i.step > 0 SORT i.step RETURN [i.step, LENGTH(i.text)]"),
  };
}

/** Asks write-watcher.js, in each kind of worker, how it stored a large document. */
export async function watchWrites() {
  const ask = (target, name) =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = ({ data }) => resolve(data);
      target.postMessage(name, [port2]);
    });
  const [url, type] = ["/write-watcher.js", { type: "module" }];
  await navigator.serviceWorker.register(url, type);
  return {
    dedicated: await ask(new Worker(url, type), "dedicated"),
    shared: await ask(new SharedWorker(url, type).port, "shared"),
    service: await ask((await navigator.serviceWorker.ready).active, "service"),
  };
}
