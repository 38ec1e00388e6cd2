import type { Database } from "../../src/index.ts";
import { readRaw } from "../support/raw-storage.js";
import {
  causeOfClosing,
  close,
  counter,
  expect,
  failure,
  failureOf,
  failureToOpen,
  INCREMENT,
  openIn,
  rows,
  test,
  watch,
  type Handle,
  type Probed,
} from "./support/databases.ts";
import type { Probe } from "./support/probe-worker.ts";

const collections = {
  counters: {},
  notes: { indexes: [{ type: "skiplist", fields: ["rank"] }] },
} as const;

function arm({ inside }: Probed, fault: Probe["fault"], stepsToFault: number): Promise<void> {
  return inside.evaluate((settings) => void Object.assign(probe, settings), { fault, stepsToFault });
}

/** Returns whether the fault has happened. */
function disarm({ inside }: Probed): Promise<boolean> {
  return inside.evaluate(() => {
    const hasHappened = probe.stepsToFault <= 0;
    probe.stepsToFault = Infinity;
    return hasHappened;
  });
}

function contents(db: Handle): Promise<unknown[]> {
  return rows(
    db,
    `RETURN [COLLECTIONS(), (FOR c IN counters RETURN c), (FOR n IN notes RETURN MD5(JSON_STRINGIFY(n))),
      (FOR n IN notes FILTER n.rank > 0 SORT n.rank RETURN n._key)]`,
  );
}

const WRITES: Record<string, (db: Database) => Promise<unknown>> = {
  "a save": (db) => db.collection("notes").save({ rank: 1 }),
  "a save in several records": (db) => db.collection("notes").save({ rank: 2, text: "x".repeat(130_000) }),
  "a transaction": (db) =>
    db.withTransaction(["notes", "counters"], async (step) => {
      await step(() => db.query("FOR n IN notes UPDATE n WITH { rank: n.rank + 1 } IN notes"));
      await step(() => db.collection("counters").save({}));
    }),
  "a checkpoint": (db) => db.createCollection(`extra${Math.floor(Math.random() * 1e9)}`),
  "a truncation": (db) => db.collection("counters").truncate(),
};

for (const fault of ["throw", "abort"] as const) {
  test.describe(`each storage step fails in turn (${fault})`, () => {
    test("a write rejects, changes nothing, and the next one works", async ({ tab, startProbe }) => {
      const probed = await startProbe(tab);
      const db = await openIn(tab, { collections, worker: probed.worker });
      for (const [name, write] of Object.entries(WRITES)) {
        for (let step = 1; ; step++) {
          await rows(db, INCREMENT);
          const before = await contents(db);
          await arm(probed, fault, step);
          const error = await failureOf(db, write);
          if (!(await disarm(probed))) {
            expect(error).toBeUndefined();
            expect(step, name).toBeGreaterThan(5);
            expect(await contents(db), name).not.toEqual(before);
            break;
          }
          expect([15, 34], `${name}, step ${step}`).toContain(error?.errorNum);
          expect(error?.mayHaveBeenApplied).toBeFalsy();
          expect(await contents(db), `${name}, step ${step}`).toEqual(before);
        }
      }
      expect(await contents(await openIn(tab))).toEqual(await contents(db));
    });

    test("catching up with another tab rejects, and then works", async ({ tab, startProbe }) => {
      const other = await openIn(tab, { collections });
      // Without announcements it catches up only when called, so that each fault meets a call.
      const probed = await startProbe(tab, ["BroadcastChannel"]);
      const db = await openIn(tab, { worker: probed.worker });
      await contents(db);
      for (let step = 1; ; step++) {
        for (const name of ["a save", "a checkpoint", "a save"]) await other.evaluate(WRITES[name]);
        await arm(probed, fault, step);
        const error = await failureOf(db, "RETURN LENGTH(notes)");
        if (!(await disarm(probed))) return expect([error, step > 10]).toEqual([undefined, true]);
        expect(error, `step ${step}`).toMatchObject(failure(34));
        expect(await contents(db)).toEqual(await contents(other));
      }
    });

    test("loading a collection rejects, and then works", async ({ tab, startProbe }) => {
      const writer = await openIn(tab, { collections });
      for (const name of ["a save in several records", "a checkpoint"]) await writer.evaluate(WRITES[name]);
      await close(writer);
      const probed = await startProbe(tab);
      const db = await openIn(tab, { worker: probed.worker });
      for (let step = 1; ; step++) {
        await arm(probed, fault, step);
        const error = await failureOf(db, "FOR n IN notes RETURN n");
        if (!(await disarm(probed))) {
          expect([error, step > 5]).toEqual([undefined, true]);
          break;
        }
        expect(error, `step ${step}`).toMatchObject(failure(34));
        await rows(db, "RETURN 1");
      }
      expect(await rows(db, "FOR n IN notes RETURN LENGTH(n.text)")).toEqual([130_000]);
    });

    test("creating a database rejects, and the next open works", async ({ tab, startProbe }) => {
      for (let step = 1; ; step++) {
        const [name, probed] = [`new${step}`, await startProbe(tab)];
        await arm(probed, fault, step);
        const error = await failureToOpen(tab, { name, worker: probed.worker });
        if (error) expect(error, `step ${step}`).toMatchObject(failure(34));
        // A fault that looks like a closed connection gets a second try.
        else if (!(await disarm(probed))) return expect(step).toBeGreaterThan(10);
        const db = await openIn(tab, { name, collections });
        expect(await rows(db, `${INCREMENT} RETURN NEW.n`)).toEqual([1]);
        await close(db);
      }
    });
  });
}

test("a commit that is reported as failed, but went through, resolves and counts once", async ({
  tab,
  startProbe,
}) => {
  const probed = await startProbe(tab);
  const db = await openIn(tab, { collections, worker: probed.worker });
  for (const write of [INCREMENT, WRITES["a checkpoint"], INCREMENT]) {
    await arm(probed, "lie", 1);
    expect(await failureOf(db, write)).toBeUndefined();
    expect(await disarm(probed)).toBe(true);
  }
  expect(await counter(db)).toBe(2);
  expect(await contents(await openIn(tab))).toEqual(await contents(db));
});

test("no reply shows a write that could not be stored", async ({ tab, startProbe }) => {
  const probed = await startProbe(tab);
  const db = await openIn(tab, { collections, worker: probed.worker });
  const live = await watch(db, "FOR n IN notes RETURN n._key");
  await expect.poll(live.latest).toEqual([]);
  await probed.inside.evaluate(() => {
    const { add } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.add = () => {
      IDBObjectStore.prototype.add = add;
      throw new DOMException("injected", "UnknownError");
    };
  });
  const outcomes = await db.evaluate((db) => {
    const notes = db.collection("notes");
    return Promise.all([
      notes.save({ _key: "lost" }).catch(({ errorNum }) => errorNum),
      notes.documentExists("lost"),
    ]);
  });
  expect(outcomes).toEqual([15, false]);
  await rows(db, "INSERT { _key: 'kept' } INTO notes");
  await expect.poll(live.deliveries).toEqual([[], ["kept"]]);
});

test("a connection closed from outside is reopened, and each write applies once", async ({
  tab,
  startProbe,
}) => {
  const { worker, inside } = await startProbe(tab);
  const db = await openIn(tab, { collections, worker });
  const closeConnections = () =>
    inside.evaluate(() => probe.connections.forEach((connection) => connection.close()));
  await closeConnections();
  await rows(db, INCREMENT);
  expect(await inside.evaluate(() => probe.connections.length)).toBe(2);
  for (let i = 0; i < 20; i++) await Promise.all([rows(db, INCREMENT), closeConnections()]);
  expect(await counter(db)).toBe(21);
  expect(await counter(await openIn(tab))).toBe(21);
});

test.describe("storage that is cleared", () => {
  test("closes the handle and tells the app, unasked", async ({ profile, site }) => {
    const tab = await profile.openTab();
    const db = await openIn(tab, { collections });
    await rows(db, INCREMENT);
    const live = await watch(db, "FOR c IN counters RETURN c.n");
    const devTools = await tab.context().newCDPSession(tab);
    await devTools.send("Storage.clearDataForOrigin", { origin: site.url, storageTypes: "indexeddb" });

    expect(await causeOfClosing(db)).toMatchObject(failure(1228, "cleared"));
    await expect.poll(live.errors).toMatchObject([failure(1228, "cleared")]);
    expect(await failureOf(db, "FOR c IN counters RETURN c")).toMatchObject(failure(1228));
    expect(await failureOf(db, INCREMENT)).toMatchObject({ ...failure(1228), mayHaveBeenApplied: false });
    expect(await tab.evaluate(() => window.zutano.listDatabases())).toEqual([]);
    expect(await counter(await openIn(tab, { collections }))).toBe(0);
  });

  test("unnoticed, and created anew, takes no write from the old handle", async ({ tab, startProbe }) => {
    const { worker, inside } = await startProbe(tab, ["BroadcastChannel"]);
    const old = await openIn(tab, { collections, worker });
    await inside.evaluate(() => probe.connections.forEach((connection) => connection.close()));
    await tab.evaluate(() => window.zutano.deleteDatabase("app"));
    await close(await openIn(tab, { collections }));
    const before = await tab.evaluate(readRaw, "app");
    expect(await failureOf(old, INCREMENT)).toMatchObject(failure(1228, "cleared"));
    expect(await tab.evaluate(readRaw, "app")).toEqual(before);
  });
});

test("without IndexedDB, open rejects rather than storing nothing", async ({ tab, startProbe }) => {
  const { worker } = await startProbe(tab, ["indexedDB"]);
  expect(await failureToOpen(tab, { worker })).toMatchObject(failure(36, "memory"));
});
