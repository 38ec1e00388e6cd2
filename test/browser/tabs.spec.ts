import type { Page } from "@playwright/test";
import { counter, expect, INCREMENT, openIn, rows, test, type Handle } from "./support/databases.ts";

const collections = {
  counters: {},
  users: { indexes: [{ type: "hash", fields: ["email"], unique: true }] },
} as const;

for (const without of [[], ["locks", "BroadcastChannel"]] as const) {
  test.describe(without.length > 0 ? "without Web Locks and BroadcastChannel" : "as usual", () => {
    let tabs: Page[];
    let handles: Handle[];

    test.beforeEach(async ({ openTab, startProbe }) => {
      tabs = await Promise.all([openTab(), openTab(), openTab()]);
      handles = await Promise.all(
        tabs.map(async (tab) =>
          openIn(
            tab,
            without.length > 0
              ? { collections, worker: (await startProbe(tab, [...without])).worker }
              : { collections },
          ),
        ),
      );
    });

    test("three tabs that each count to 1,000 reach 3,000", async () => {
      const seen = await Promise.all(
        handles.map((db) =>
          db.evaluate(async (db, query) => {
            const values = [];
            for (let i = 0; i < 1000; i++) values.push(await (await db.query<number>(query)).next());
            return values;
          }, `${INCREMENT} RETURN NEW.n`),
        ),
      );
      expect(new Set(seen.flat()).size).toBe(3000);
      expect(await Promise.all([...handles, await openIn(tabs[0])].map(counter))).toEqual([
        3000, 3000, 3000, 3000,
      ]);
    });

    test("a unique index holds across tabs", async () => {
      const outcomes = await Promise.all(
        handles.map((db) =>
          db.evaluate(async (db) => {
            const errorNums = [];
            for (let email = 0; email < 50; email++) {
              errorNums.push(
                await db
                  .collection("users")
                  .save({ email })
                  .then(
                    () => 0,
                    ({ errorNum }) => errorNum,
                  ),
              );
            }
            return errorNums;
          }),
        ),
      );
      for (let email = 0; email < 50; email++) {
        expect(outcomes.map((errorNums) => errorNums[email]).sort()).toEqual([0, 1210, 1210]);
      }
      expect(await rows(await openIn(tabs[0]), "RETURN LENGTH(users)")).toEqual([50]);
    });

    test("with a tab closed mid-write, another commits within 3 s", async () => {
      const survivor = handles[2];
      for (const victim of [0, 1]) {
        await handles[victim].evaluate(async (db) => {
          // The counter and the users change together, in writes large enough to be caught in.
          const write = () =>
            db.query(`INSERT { email: UUID(), text: REPEAT('x', 300000) } INTO users
              UPSERT { _key: 'c' } INSERT { _key: 'c', n: 1 } UPDATE { n: OLD.n + 1 } IN counters`);
          await write();
          void (async () => {
            for (;;) await write();
          })();
        });
        await tabs[victim].close();
        const milliseconds = await survivor.evaluate(async (db) => {
          const start = performance.now();
          await db.collection("counters").save({});
          return performance.now() - start;
        });
        expect(milliseconds).toBeLessThan(3000);
        expect(await rows(survivor, "RETURN DOCUMENT('counters/c').n - LENGTH(users)")).toEqual([0]);
      }
    });
  });
}

test("transactions in two tabs are isolated, and the second to commit a document loses", async ({
  tab,
  openTab,
}) => {
  const [first, second] = [await openIn(tab, { collections }), await openIn(await openTab())];
  await rows(first, INCREMENT);
  const begin = (db: Handle, email: string) =>
    db.evaluateHandle(
      async (db, [increment, email]) => {
        const transaction = await db.beginTransaction(["counters", "users"]);
        await transaction.step(() => db.query(increment));
        await transaction.step(() => db.collection("users").save({ email }));
        const emails = async () =>
          (await transaction.step(() => db.query("FOR u IN users RETURN u.email"))).all();
        return {
          emails,
          commit: () =>
            transaction.commit().then(
              ({ status }) => status,
              ({ errorNum }) => errorNum,
            ),
        };
      },
      [INCREMENT, email],
    );
  const [winner, loser] = [await begin(first, "ada"), await begin(second, "bob")];
  expect([await counter(first), await counter(second)]).toEqual([1, 1]);

  expect(await winner.evaluate(({ commit }) => commit())).toBe("committed");
  await first.evaluate((db) => db.createCollection("checkpoint"));
  expect(await counter(second)).toBe(2);
  expect(await loser.evaluate(({ emails }) => emails())).toEqual(["bob"]);
  expect(await loser.evaluate(({ commit }) => commit())).toBe(1200);
  for (const db of [first, second]) expect(await rows(db, "FOR u IN users RETURN u.email")).toEqual(["ada"]);
});

test("each tab has its own volatile documents, which follow another tab's renaming", async ({
  tab,
  openTab,
}) => {
  const first = await openIn(tab, { collections: { cache: { isVolatile: true } } });
  const second = await openIn(await openTab());
  await rows(first, "INSERT { _key: 'a' } INTO cache");
  await second.evaluate((db) => db.renameCollection("cache", "memo"));
  expect(await rows(first, "FOR m IN memo RETURN m._id")).toEqual(["memo/a"]);
  expect(await rows(second, "FOR m IN memo RETURN m._id")).toEqual([]);
});
