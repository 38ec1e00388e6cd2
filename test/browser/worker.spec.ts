import type { ArangoError } from "../../src/index.ts";
import {
  causeOfClosing,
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
} from "./support/databases.ts";
import { STRICT_CSP } from "./support/fixtures.ts";

const collections = { counters: {} };

test.describe("a worker that cannot start makes open reject", () => {
  for (const [problem, response] of Object.entries({
    "its file is missing": { status: 404 },
    "its file is a page": { contentType: "text/html", body: "<!doctype html>" },
    "its code throws": { contentType: "text/javascript", body: "throw new Error('broken')" },
  })) {
    test(problem, async ({ tab, context }) => {
      await context.route("**/default-worker.js", (route) => route.fulfill(response));
      expect(await failureToOpen(tab)).toMatchObject(failure(503, "failed to load"));
    });
  }

  test.describe(() => {
    test.use({ csp: "script-src 'self'; worker-src 'none'" });
    test("the CSP forbids it", async ({ tab }) => {
      expect(await failureToOpen(tab)).toMatchObject(failure(503, "worker-src"));
    });
  });
});

test.describe(() => {
  test.use({ csp: STRICT_CSP });
  test("a strict CSP is enough", async ({ tab }) => {
    expect(await rows(await openIn(tab, { collections }), `${INCREMENT} RETURN NEW.n`)).toEqual([1]);
  });
});

for (const [atCommit, stored] of [
  ["die before", 0],
  ["die after", 1],
] as const) {
  test(`a worker that is to ${atCommit} a commit leaves no call waiting`, async ({ tab, startProbe }) => {
    const { worker, inside } = await startProbe(tab);
    const db = await openIn(tab, { collections, worker });
    const live = await watch(db, "FOR c IN counters RETURN c.n");
    await expect.poll(live.latest).toEqual([]);
    await inside.evaluate((atCommit) => void (probe.atCommit = atCommit), atCommit);
    const errors = await db.evaluate(
      (db, queries) => Promise.all(queries.map((query) => db.query(query).catch((error) => error.toJSON()))),
      [INCREMENT, "FOR c IN counters RETURN c"],
    );
    const died = { ...failure(503, "may have been applied"), mayHaveBeenApplied: true };
    expect(errors).toMatchObject([died, died]);
    expect(await live.errors()).toMatchObject([failure(503, "has died")]);
    expect(await causeOfClosing(db)).toMatchObject(failure(503, "has died"));
    expect(await failureOf(db, INCREMENT)).toMatchObject({ errorNum: 503, mayHaveBeenApplied: false });
    expect(await counter(await openIn(tab))).toBe(stored);
  });
}

test("without Web Locks, a dead worker is noticed by its silence", async ({ tab, startProbe }) => {
  await tab.clock.install();
  const { worker } = await startProbe(tab, ["locks"]);
  const db = await openIn(tab, { collections, worker });
  await worker.evaluate((worker) => worker.terminate());
  const call = await db.evaluateHandle((db) => ({
    error: db.query("RETURN 1").catch((error: ArangoError) => error.toJSON()),
  }));
  await tab.clock.runFor(125_000);
  expect(await call.evaluate(({ error }) => error)).toMatchObject(failure(503, "stopped answering"));
});

test("a worker that is passed twice is refused, and goes on serving the first handle", async ({
  tab,
  startProbe,
}) => {
  const { worker } = await startProbe(tab);
  const db = await openIn(tab, { collections, worker });
  expect(await failureToOpen(tab, { worker })).toMatchObject(failure(10, "one open()"));
  expect(await counter(db)).toBe(0);
});

test("open, close, open without awaiting gives a working handle and leaks no worker", async ({ tab }) => {
  const db = await tab.evaluateHandle(async (collections) => {
    const closing = window.zutano.open("app", { collections }).then((db) => db.close());
    return (await Promise.all([window.zutano.open("app", { collections }), closing]))[0];
  }, collections);
  expect(await rows(db, `${INCREMENT} RETURN NEW.n`)).toEqual([1]);
  await expect.poll(() => tab.workers().length).toBe(1);
  await db.evaluate((db) => Promise.all([db.close(), db.close()]));
  expect(await failureOf(db, INCREMENT)).toMatchObject(failure(30, "closed"));
  expect(await failureToOpen(tab, { collections: { "no name": {} } })).toMatchObject(failure(1208));
  await expect.poll(() => tab.workers().length).toBe(0);
  expect(await tab.evaluate(() => navigator.locks.query())).toEqual({ held: [], pending: [] });
});

test("close waits for the writes made before it", async ({ tab }) => {
  const db = await openIn(tab, { collections });
  await watch(db, "RETURN LENGTH(counters)");
  const outcomes = await db.evaluate(async (db) => {
    const counters = db.collection("counters");
    const writes = [
      counters.save({}),
      counters.saveAll(Array.from({ length: 5000 }, () => ({}))),
      db.importFile(new File(["n\n1\n2\n"], "rows.csv"), { collection: "counters" }),
    ];
    const settled = Promise.allSettled(writes);
    await db.close();
    return (await settled).map(({ status }) => status);
  });
  expect(outcomes).toEqual(["fulfilled", "fulfilled", "fulfilled"]);
  expect(await rows(await openIn(tab), "RETURN LENGTH(counters)")).toEqual([5003]);
});

test("deleteDatabase works with other tabs open, and they are told", async ({ tab, openTab }) => {
  const handles = [await openIn(tab, { collections }), await openIn(await openTab())];
  await rows(handles[0], INCREMENT);
  const live = await watch(handles[1], "FOR c IN counters RETURN c.n");
  await expect.poll(live.latest).toEqual([1]);
  await tab.evaluate(() => window.zutano.deleteDatabase("app"));
  for (const db of handles) {
    expect(await causeOfClosing(db)).toMatchObject(failure(1228, "was deleted"));
    expect(await failureOf(db, INCREMENT)).toMatchObject(failure(1228, "was deleted"));
  }
  expect(await live.errors()).toMatchObject([failure(1228, "was deleted")]);
  await expect.poll(() => tab.workers().length).toBe(0);
  expect(await counter(await openIn(tab, { collections }))).toBe(0);
});
