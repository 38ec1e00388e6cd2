/** An app's worker that watches IndexedDB and makes it fail. Tests steer it through `self.probe`. */
import { serve } from "zutano/worker";

export interface Probe {
  /** Counts down with each IndexedDB call; the call that reaches 0 fails. */
  stepsToFault: number;
  /** `throw` fails the call, `abort` its transaction, and `lie` reports a commit that worked as aborted. */
  fault: "throw" | "abort" | "lie";
  /** Stops at a `debugger` statement, or ends the worker, just before or after the next write commits. */
  atCommit: "pause before" | "pause after" | "die before" | "die after" | undefined;
  /** While set, reads of more than one page are reported as complete only once it resolves. */
  pageGate: Promise<void> | undefined;
  readonly connections: IDBDatabase[];
  readonly writes: { durability: string; bytes: number }[];
  /** How often queries have called `PROBE::RUN()`. */
  runs: number;
}

declare global {
  var probe: Probe;
}

self.probe = {
  stepsToFault: Infinity,
  fault: "throw",
  atCommit: undefined,
  pageGate: undefined,
  connections: [],
  writes: [],
  runs: 0,
};

const traffic = new WeakMap<IDBTransaction, { bytes: number; gets: number }>();

function wrap<T extends object>(
  prototype: T,
  method: keyof T,
  around: (target: T, proceed: () => unknown, args: unknown[]) => unknown,
): void {
  const original = prototype[method] as (...args: unknown[]) => unknown;
  prototype[method] = function (this: T, ...args: unknown[]) {
    return around(this, () => original.apply(this, args), args);
  } as T[keyof T];
}

function step(proceed: () => unknown, transaction?: IDBTransaction): unknown {
  if (probe.fault === "lie" || --probe.stepsToFault !== 0) return proceed();
  if (probe.fault === "throw" || !transaction) throw new DOMException("injected", "UnknownError");
  const request = proceed();
  transaction.abort();
  return request;
}

wrap(IDBFactory.prototype, "open", (_factory, proceed) => step(proceed));

wrap(IDBDatabase.prototype, "transaction", (connection, proceed) => {
  if (!probe.connections.includes(connection)) probe.connections.push(connection);
  return step(proceed);
});

for (const method of ["add", "put", "delete", "clear", "get", "getAll", "getAllKeys"] as const) {
  wrap(IDBObjectStore.prototype, method, ({ transaction }, proceed, [value]) => {
    const { bytes = 0, gets = 0 } = traffic.get(transaction) ?? {};
    traffic.set(transaction, {
      bytes: bytes + (value instanceof Uint8Array ? value.length : 0),
      gets: gets + Number(method === "get"),
    });
    return step(proceed, transaction);
  });
}

/** Hides a transaction's completion from the database, and gives it `report`'s event instead. */
function onComplete(transaction: IDBTransaction, report: () => Promise<string>): void {
  const intercept = (event: Event): void => {
    event.stopImmediatePropagation();
    void report().then((type) => transaction.dispatchEvent(new Event(type)));
  };
  transaction.addEventListener("complete", intercept, { once: true });
}

wrap(IDBTransaction.prototype, "commit", (transaction, proceed) => {
  const { bytes = 0, gets = 0 } = traffic.get(transaction) ?? {};
  const { pageGate, atCommit } = probe;
  if (pageGate && gets > 1) onComplete(transaction, () => pageGate.then(() => "complete"));
  if (transaction.mode === "readonly") return step(proceed);

  probe.writes.push({ durability: transaction.durability, bytes });
  probe.atCommit = undefined;
  if (probe.fault === "lie" && --probe.stepsToFault === 0) onComplete(transaction, async () => "abort");
  if (atCommit === "die after") onComplete(transaction, () => new Promise(() => self.close()));
  if (atCommit === "die before") {
    transaction.abort();
    return self.close();
  }
  if (atCommit === "pause before") pause();
  step(proceed);
  if (atCommit === "pause after") pause();
});

function pause(): void {
  // oxlint-disable-next-line no-debugger
  debugger;
}

// The worker's name lists the browser features that it has to do without.
if (self.name.includes("locks")) Reflect.deleteProperty(Object.getPrototypeOf(navigator), "locks");
if (self.name.includes("BroadcastChannel")) Reflect.deleteProperty(self, "BroadcastChannel");
if (self.name.includes("indexedDB")) Object.defineProperty(self, "indexedDB", { value: undefined });

serve({ functions: { "PROBE::RUN": () => ++probe.runs > 0 } });
