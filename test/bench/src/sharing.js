// Runs in the page: how Zutano shares its worker between calls, and its database between tabs.
import { open } from "zutano";
import { follows, users } from "./data.js";

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
let db;

async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Each goes on for seconds at 100,000 documents, or takes `signal`. */
const LONG_READS = {
  join: "FOR a IN users FOR b IN users FILTER a.score + b.score < 0 RETURN 1",
  subquery: "FOR a IN users FILTER LENGTH(FOR b IN users FILTER b.score + a.age < 0 RETURN 1) > 0 RETURN 1",
  sort: "FOR i IN 1..20 FOR u IN users SORT u.name, -i LIMIT 1900000, 1 RETURN 1",
  grouping: "FOR i IN 1..5000 FOR u IN users COLLECT k = u.email WITH COUNT INTO n FILTER n < 0 RETURN k",
  traversal: "FOR u IN users FOR v IN 1..40 OUTBOUND u follows FILTER v.age < 0 RETURN 1",
};

/** Saves to another collection until `isOver`, and returns how long each save took. */
async function saveBeside(isOver) {
  const times = [];
  while (!isOver(times)) times.push(await timed(() => db.collection("notes").save({})));
  return times;
}

export const steps = {
  async open(n) {
    db = await open("sharing", { collections: { users: {}, follows: { type: "edge" }, notes: {} } });
    if (n) await db.collection("users").import(users(n));
    if (n) await db.collection("follows").import(follows(n), { fromPrefix: "users", toPrefix: "users" });
    await db.query("FOR n IN notes LIMIT 1 RETURN 1");
  },

  inserts: (count) => timed(() => saveBeside((times) => times.length >= count)),

  async besideLongReads() {
    // A checkpoint, so that none of the saves has to work the scattered writes into the pages.
    await db.createCollection("checkpoint");
    const found = { nothing: { saves: await saveBeside((times) => times.length >= 40) } };
    for (const [name, text] of Object.entries(LONG_READS)) {
      const controller = new AbortController();
      const ended = db.query(text, {}, { signal: controller.signal, memoryLimit: 2 ** 31 }).then(
        () => "its end",
        ({ errorNum }) => errorNum,
      );
      const until = performance.now() + 1000;
      const saves = await saveBeside(() => performance.now() > until);
      const stop = await timed(() => (controller.abort(), ended));
      if ((await ended) !== 1500) throw new Error(`WRONG: the ${name} ended with ${await ended}`);
      found[name] = { saves, stop };
    }
    let isBuilt = false;
    const index = { type: "persistent", fields: ["name", "email"], unique: true };
    const building = db.collection("users").ensureIndex(index);
    void building.finally(() => (isBuilt = true));
    found["index build"] = { saves: await saveBeside(() => isBuilt) };
    await db.collection("users").dropIndex(await building);
    return found;
  },

  /** In turns: the first run, the warm ones, and those after scattered writes. */
  async scans(runs) {
    const scan = () => db.query("FOR u IN users FILTER u.lat > 89.9 AND u.active RETURN u._key");
    const scatter = (offset) =>
      db.query(
        "FOR u IN users FILTER TO_NUMBER(SUBSTRING(u._key, 1)) % 300 == @offset UPDATE u WITH { seen: true } IN users",
        { offset },
      );
    const found = { first: {}, warm: { outside: [], inside: [] }, written: { outside: [], inside: [] } };
    const inTransaction = async (work) => {
      const transaction = await db.beginTransaction(["users"]);
      const ms = await work((call) => transaction.step(call));
      await transaction.abort();
      return ms;
    };
    const afterWrites = async (step, offset) => (await step(() => scatter(offset)), timed(() => step(scan)));
    // Another attribute first, so that neither side pays for compiling the scan.
    for (let run = 0; run < runs; run++)
      await db.query("FOR u IN users FILTER u.score > 999.9 AND u.active RETURN u._key");
    found.first.inside = [await inTransaction((step) => timed(() => step(scan)))];
    found.first.outside = [
      await timed(() => db.query("FOR u IN users FILTER u.lon > 179.9 AND u.active RETURN u._key")),
    ];
    for (let run = 0; run < 3 * runs; run++) {
      found.warm.outside.push(await timed(scan));
      found.warm.inside.push(await inTransaction((step) => timed(() => step(scan))));
    }
    for (let run = 0; run < runs; run++) {
      found.written.outside.push(await afterWrites((call) => call(), run));
      found.written.inside.push(await inTransaction((step) => afterWrites(step, runs + run)));
      await sleep(50);
    }
    return found;
  },
};
