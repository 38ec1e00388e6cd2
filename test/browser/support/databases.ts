/** Drives databases in a page from a test. */
import type { JSHandle, Page, Worker as PageWorker } from "@playwright/test";
import type { ArangoError, Database, OpenOptions } from "../../../src/index.ts";
import { expect, test as base } from "./fixtures.ts";
import type {} from "./probe-worker.ts";

export { expect };

export type Handle = JSHandle<Database>;
/** What is left of an `ArangoError` outside the page. */
export type Failure = ReturnType<ArangoError["toJSON"]>;
type Options = Omit<OpenOptions, "worker" | "upgrade"> & { name?: string; worker?: JSHandle<Worker> };

export interface Probed {
  /** For the `worker` option of `open`. */
  readonly worker: JSHandle<Worker>;
  /** Evaluates in the worker, where `probe` is. */
  readonly inside: PageWorker;
}

type Feature = "locks" | "BroadcastChannel" | "indexedDB";

export const test = base.extend<{ startProbe: (tab: Page, without?: Feature[]) => Promise<Probed> }>({
  startProbe: async ({ site }, use) => {
    let bundled: Promise<string> | undefined;
    await use(async (tab, without = []) => {
      const url = await (bundled ??= site.bundle("test/browser/support/probe-worker.ts"));
      const started = tab.waitForEvent("worker");
      const worker = await tab.evaluateHandle(
        async ({ url, name }) => {
          if (name.includes("locks")) Reflect.deleteProperty(Navigator.prototype, "locks");
          const created = new Worker(url, { type: "module", name });
          await new Promise((resolve) => created.addEventListener("message", resolve));
          return created;
        },
        { url, name: without.join() },
      );
      return { worker, inside: await started };
    });
  },
});

export function openIn(tab: Page, options: Options = {}): Promise<Handle> {
  return tab.evaluateHandle(
    ({ name = "app", ...rest }) => window.zutano.open(name, rest as OpenOptions),
    options,
  );
}

/** Why `open` rejects, or undefined if it resolves. */
export function failureToOpen(tab: Page, options: Options = {}): Promise<Failure | undefined> {
  return tab.evaluate(
    ({ name = "app", ...rest }) =>
      window.zutano.open(name, rest as OpenOptions).then(
        () => undefined,
        (error: ArangoError) => error.toJSON(),
      ),
    options,
  );
}

export function rows<Row = unknown>(db: Handle, query: string, bindVars: object = {}): Promise<Row[]> {
  return db.evaluate(async (db, [query, bindVars]) => (await db.query<Row>(query, { ...bindVars })).all(), [
    query,
    bindVars,
  ] as const);
}

/** Why a query, or a function that runs in the page, rejects. Undefined if it resolves. */
export async function failureOf(
  db: Handle,
  call: string | ((db: Database) => Promise<unknown>),
): Promise<Failure | undefined> {
  const inPage = typeof call === "string" ? call : await db.evaluateHandle(`() => (${call.toString()})`);
  return db.evaluate(
    (db, call) =>
      (typeof call === "string"
        ? db.query(call)
        : (call as () => (db: Database) => Promise<unknown>)()(db)
      ).then(
        () => undefined,
        (error: ArangoError) => error.toJSON(),
      ),
    inPage,
  );
}

export function failure(errorNum: number, messagePart = "") {
  return { errorNum, errorMessage: expect.stringContaining(messagePart) };
}

export function close(db: Handle): Promise<void> {
  return db.evaluate((db) => db.close());
}

export function causeOfClosing(db: Handle): Promise<Failure | undefined> {
  return db.evaluate(async (db) => (await db.closed)?.toJSON());
}

export const INCREMENT =
  "UPSERT { _key: 'c' } INSERT { _key: 'c', n: 1 } UPDATE { n: OLD.n + 1 } IN counters";

export async function counter(db: Handle): Promise<number> {
  return (await rows<number>(db, "RETURN DOCUMENT('counters/c').n || 0"))[0];
}

/** Subscribes to a query, and collects what it delivers. */
export async function watch(db: Handle, query: string, bindVars: object = {}) {
  const seen = await db.evaluateHandle(
    (db, [query, bindVars]) => {
      const deliveries: unknown[][] = [];
      const errors: Failure[] = [];
      const subscription = db.live(query, { ...bindVars }).subscribe(
        (delivered) => deliveries.push(delivered),
        (error) => errors.push(error.toJSON()),
      );
      return { deliveries, errors, subscription };
    },
    [query, bindVars] as const,
  );
  return {
    deliveries: () => seen.evaluate(({ deliveries }) => deliveries),
    latest: () => seen.evaluate(({ deliveries }) => deliveries.at(-1)),
    errors: () => seen.evaluate(({ errors }) => errors),
    unsubscribe: () => seen.evaluate(({ subscription }) => subscription.unsubscribe()),
  };
}
