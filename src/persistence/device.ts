/**
 * Where records live in IndexedDB:
 *
 *     log     "stamp"                    which checkpoint the log follows
 *             [sequence, part]           log entries
 *     pages   ["manifest", copy, part]   the manifest, twice
 *             [pageId, part]             pages
 *
 * A log write needs only the first store, so it does not wait for a tab that is loading pages.
 */
import { unwrap, wrap } from "idb";
import { EMPTY_CATALOG } from "../store/catalog.ts";
import { randomUuid } from "../values/uuid.ts";
import { stampOf, type Checkpoint } from "./checkpoint.ts";
import { Connection, type ConnectionEvents, type StorageTransaction, type StoreName } from "./connection.ts";
import type { LogKey, LogRecords } from "./log.ts";
import type { Manifest, PageEntry } from "./manifest.ts";
import { isSameRecord, partCount, valueToRecords } from "./records.ts";

const STAMP = "stamp";
const MANIFEST = "manifest";
const MANIFEST_COPIES = [0, 1];

export interface LogRead extends LogRecords {
  readonly stamp: unknown;
}

/** The end of the log as a writer knows it. Its write counts only if that is still the end. */
export interface Claim {
  readonly stamp: unknown;
  readonly sequence: number;
  readonly waitForSync: boolean;
}

/** All keys that begin with `prefix`. Arrays sort after every other kind of key. */
function keysUnder(...prefix: IDBValidKey[]): IDBKeyRange {
  return IDBKeyRange.bound(prefix, [...prefix, []]);
}

function entriesFrom(sequence: number): IDBKeyRange {
  return IDBKeyRange.lowerBound([sequence]);
}

/**
 * Requests go to the plain store, and only their transaction's outcome is awaited. A promise for each
 * would be slower, and would be left to reject unhandled when a later request throws.
 */
function plainStore<Mode extends IDBTransactionMode>(
  transaction: StorageTransaction<Mode>,
  name: StoreName,
): IDBObjectStore {
  return unwrap(transaction as unknown as StorageTransaction<"readonly">).objectStore(name);
}

function putManifest(pages: IDBObjectStore, records: readonly Uint8Array[]): void {
  pages.delete(keysUnder(MANIFEST));
  for (const copy of MANIFEST_COPIES)
    records.forEach((record, part) => pages.put(record, [MANIFEST, copy, part]));
}

function initialize(transaction: StorageTransaction<"versionchange">): void {
  const databaseId = randomUuid();
  const manifest: Manifest = {
    databaseId,
    sequence: 0,
    nextPageId: 0,
    catalog: EMPTY_CATALOG,
    collections: {},
  };
  putManifest(plainStore(transaction, "pages"), valueToRecords(manifest));
  plainStore(transaction, "log").put(stampOf(databaseId), STAMP);
}

/** Commits without waiting for the results of the requests, so that a tab that freezes now blocks nobody. */
function commit({ transaction }: IDBObjectStore): Promise<void> {
  return new Promise((resolve, reject) => {
    transaction.addEventListener("complete", () => resolve());
    transaction.addEventListener("abort", () =>
      reject(transaction.error ?? new Error("the transaction was aborted")),
    );
    transaction.commit();
  });
}

async function readLog(log: IDBObjectStore, after: number): Promise<LogRead> {
  const range = entriesFrom(after + 1);
  const [stamp, keys, records] = [log.get(STAMP), log.getAllKeys(range), log.getAll(range)];
  await commit(log);
  return { stamp: stamp.result, keys: keys.result as unknown as LogKey[], records: records.result };
}

async function holds(log: IDBObjectStore, claim: Claim): Promise<boolean> {
  const stamp = log.get(STAMP);
  const taken = await wrap(log.getKey(entriesFrom(claim.sequence)));
  return taken === undefined && isSameRecord(stamp.result, claim.stamp);
}

/** Reads and writes records. Each method is one IndexedDB transaction. */
export class Device {
  readonly connection: Connection;
  /** The connection on which a claim last held. After reconnecting, this may be another database. */
  #trustedGeneration = 1;

  constructor(name: string, events: Omit<ConnectionEvents, "initialize">) {
    this.connection = new Connection(name, { ...events, initialize });
  }

  readLog(after: number): Promise<LogRead> {
    return this.connection.transact(["log"], "readonly", "default", (transaction) =>
      readLog(plainStore(transaction, "log"), after),
    );
  }

  readManifestAndLog(): Promise<{ copies: unknown[][]; log: LogRead }> {
    return this.connection.transact(["log", "pages"], "readonly", "default", async (transaction) => {
      const pages = plainStore(transaction, "pages");
      const copies = MANIFEST_COPIES.map((copy) => pages.getAll(keysUnder(MANIFEST, copy)));
      const log = await readLog(plainStore(transaction, "log"), 0);
      return { copies: copies.map(({ result }): unknown[] => result), log };
    });
  }

  /** The records of each page. Parallel `get`s are several times faster than one `getAll`. */
  readPages(entries: readonly PageEntry[]): Promise<unknown[][]> {
    return this.connection.transact(["pages"], "readonly", "default", async (transaction) => {
      const pages = plainStore(transaction, "pages");
      const reads = entries.map(([id, , bytes]) =>
        Array.from({ length: partCount(bytes) }, (_, part) => pages.get([id, part])),
      );
      await commit(pages);
      return reads.map((parts) => parts.map(({ result }): unknown => result));
    });
  }

  /** Returns false if another tab has written first. */
  append(claim: Claim, records: readonly Uint8Array[]): Promise<boolean> {
    return this.connection.transact(["log"], "readwrite", durabilityOf(claim), async (transaction) => {
      const log = plainStore(transaction, "log");
      if (records.length <= 2 && this.#trustedGeneration === this.connection.generation) {
        return appendUnasked(log, claim, records);
      }
      if (!(await holds(log, claim))) return false;
      this.#trustedGeneration = this.connection.generation;
      records.forEach((record, part) => log.add(record, [claim.sequence, part]));
      await commit(log);
      return true;
    });
  }

  /** Returns false if another tab has written first. */
  checkpoint(claim: Claim, checkpoint: Checkpoint): Promise<boolean> {
    return this.connection.transact(
      ["log", "pages"],
      "readwrite",
      durabilityOf(claim),
      async (transaction) => {
        const [log, pages] = [plainStore(transaction, "log"), plainStore(transaction, "pages")];
        if (!(await holds(log, claim))) return false;
        for (const [id] of checkpoint.obsoletePages) pages.delete(keysUnder(id));
        for (const [id, records] of checkpoint.pages)
          records.forEach((record, part) => pages.put(record, [id, part]));
        putManifest(pages, checkpoint.manifestRecords);
        log.clear();
        log.put(checkpoint.stamp, STAMP);
        await commit(log);
        return true;
      },
    );
  }
}

function durabilityOf(claim: Claim): IDBTransactionDurability {
  return claim.waitForSync ? "strict" : "relaxed";
}

/**
 * Writes a small entry and checks the claim in one trip to the browser. If the sequence number is
 * taken, `add` fails. If a checkpoint has trimmed it away, the entry lands where no reader looks, at or
 * below the checkpoint's own number, and the stamp shows that it did.
 */
async function appendUnasked(
  log: IDBObjectStore,
  claim: Claim,
  records: readonly Uint8Array[],
): Promise<boolean> {
  const stamp = log.get(STAMP);
  const adds = records.map((record, part) => log.add(record, [claim.sequence, part]));
  const isTaken = (): boolean =>
    adds.some((add) => add.readyState === "done" && add.error?.name === "ConstraintError");
  try {
    await commit(log);
  } catch (error) {
    if (!isTaken()) throw error;
  }
  return !isTaken() && isSameRecord(stamp.result, claim.stamp);
}
