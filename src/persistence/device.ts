/**
 * Where records live in IndexedDB:
 *
 *     log     [sequence, part]           log entries
 *             "unfinished"               announces a large write; see torn-writes.ts
 *     pages   ["manifest", copy, part]   the manifest, twice
 *             [pageId, part]             pages
 *             ["reserve", part]          filler, given up to make room when the quota is full; see spare-room.ts
 *     stamp   the id of the checkpoint   the number 1, under a unique index: so there is only one stamp
 *
 * A write states what it builds on in requests that fail if another tab has written first: `add` of
 * the next sequence number, and `put` of the stamp that it knows. So no transaction waits for an answer
 * from a tab that may be busy or frozen. A log write does not wait for a tab that is loading pages either.
 */
import { EMPTY_CATALOG } from "../store/catalog.ts";
import { randomUuid } from "../values/uuid.ts";
import type { Amendment } from "./amendment.ts";
import type { Checkpoint } from "./checkpoint.ts";
import { Connection, keysUnder, type ConnectionEvents } from "./connection.ts";
import type { LogKey, LogRecords } from "./log.ts";
import type { Manifest, PageEntry } from "./manifest.ts";
import { partCount, sizeOfRecords, valueToRecords } from "./records.ts";
import { leaveTornFile, UNFINISHED, writeAnnounced } from "./torn-writes.ts";

const MANIFEST = "manifest";
const MANIFEST_COPIES = [0, 1];
const STAMP_VALUE = 1;

export interface LogRead extends LogRecords {
  /** Names the checkpoint that the log follows. Empty if the stamp is missing. */
  readonly stamp: string;
}

/** The end of the log as a writer knows it. Its write counts only if that is still the end. */
export interface Claim {
  readonly stamp: string;
  readonly sequence: number;
  readonly waitForSync: boolean;
}

function putManifest(pages: IDBObjectStore, records: readonly Uint8Array[]): void {
  pages.delete(keysUnder(MANIFEST));
  for (const copy of MANIFEST_COPIES)
    records.forEach((record, part) => pages.put(record, [MANIFEST, copy, part]));
}

function initialize(database: IDBDatabase): void {
  const databaseId = randomUuid();
  const manifest: Manifest = {
    databaseId,
    sequence: 0,
    nextPageId: 0,
    catalog: EMPTY_CATALOG,
    collections: {},
  };
  database.createObjectStore("log");
  putManifest(database.createObjectStore("pages"), valueToRecords(manifest));
  const stamps = database.createObjectStore("stamp");
  stamps.createIndex("single", "", { unique: true });
  stamps.put(STAMP_VALUE, databaseId);
}

function requestLog(transaction: IDBTransaction, after: number): () => LogRead {
  const log = transaction.objectStore("log");
  const range = IDBKeyRange.lowerBound([after + 1]);
  const [keys, records] = [log.getAllKeys(range), log.getAll(range)];
  const stamps = transaction.objectStore("stamp").getAllKeys();
  return () => ({
    stamp: (stamps.result[0] ?? "") as string,
    keys: keys.result as unknown as LogKey[],
    records: records.result,
  });
}

/** Reads and writes records. Each method is one IndexedDB transaction. */
export class Device {
  readonly connection: Connection;
  /** The ids of the pages that it has written, or tried to, are below this. */
  attemptedPageIds = 0;

  constructor(name: string, events: Omit<ConnectionEvents, "initialize">) {
    this.connection = new Connection(name, { ...events, initialize });
  }

  readLog(after: number): Promise<LogRead> {
    return this.connection.read(["log", "stamp"], (transaction) => requestLog(transaction, after));
  }

  readManifestAndLog(): Promise<{ copies: unknown[][]; log: LogRead; mayBeTorn: boolean }> {
    return this.connection.read(["log", "pages", "stamp"], (transaction) => {
      const pages = transaction.objectStore("pages");
      const copies = MANIFEST_COPIES.map((copy) => pages.getAll(keysUnder(MANIFEST, copy)));
      const log = requestLog(transaction, 0);
      const unfinished = transaction.objectStore("log").getKey(UNFINISHED);
      return () => ({
        copies: copies.map(({ result }): unknown[] => result),
        log: log(),
        mayBeTorn: unfinished.result !== undefined,
      });
    });
  }

  /** The records of each page. Parallel `get`s are several times faster than one `getAll`. */
  readPages(entries: readonly PageEntry[]): Promise<unknown[][]> {
    return this.connection.read(["pages"], (transaction) => {
      const pages = transaction.objectStore("pages");
      const reads = entries.map(([id, , bytes]) =>
        Array.from({ length: partCount(bytes) }, (_, part) => pages.get([id, part])),
      );
      return () => reads.map((parts) => parts.map(({ result }): unknown => result));
    });
  }

  /** Returns false if another tab has written first. */
  append(claim: Claim, records: readonly Uint8Array[]): Promise<boolean> {
    return writeAnnounced(this.connection, sizeOfRecords(records), (isAnnounced) =>
      this.connection.write(["log", "stamp"], claim.waitForSync, (transaction) => {
        const log = transaction.objectStore("log");
        if (isAnnounced) log.delete(UNFINISHED);
        return [
          transaction.objectStore("stamp").put(STAMP_VALUE, claim.stamp),
          ...records.map((record, part) => log.add(record, [claim.sequence, part])),
        ];
      }),
    );
  }

  /** Returns false if another tab has written first. */
  checkpoint(claim: Claim, checkpoint: Checkpoint): Promise<boolean> {
    // Chromium writes a copy of what is deleted.
    const deletedBytes = checkpoint.obsoletePages.reduce((sum, [, , bytes]) => sum + bytes, 0);
    // Both parts, so that an entry which has lost one still holds its number.
    return this.#replaceManifest(claim, checkpoint, [null, null], deletedBytes, (log, pages) => {
      log.clear();
      for (const [id] of checkpoint.obsoletePages) pages.delete(keysUnder(id));
    });
  }

  /** Returns false if another tab has written first. The pages that it replaces stay, to be cleared out. */
  amend(claim: Claim, amendment: Amendment): Promise<boolean> {
    return this.#replaceManifest(claim, amendment, amendment.entryRecords, 0, (log) =>
      log.delete(UNFINISHED),
    );
  }

  /** If the repair fails, the next open tries again. */
  async leaveTornFile(scratches: readonly string[]): Promise<void> {
    await leaveTornFile(this.connection, scratches).catch(() => undefined);
  }

  async #replaceManifest(
    claim: Claim,
    { manifest, manifestRecords, stamp, pages: newPages }: Checkpoint | Amendment,
    entry: readonly (Uint8Array | null)[],
    deletedBytes: number,
    deleteRest: (log: IDBObjectStore, pages: IDBObjectStore) => void,
  ): Promise<boolean> {
    this.attemptedPageIds = Math.max(this.attemptedPageIds, manifest.nextPageId);
    const bytes = deletedBytes + sizeOfRecords([entry, manifestRecords, ...newPages.values()].flat());
    return writeAnnounced(this.connection, bytes, () =>
      this.connection.write(["log", "pages", "stamp"], claim.waitForSync, (transaction) => {
        const log = transaction.objectStore("log");
        const pages = transaction.objectStore("pages");
        const stamps = transaction.objectStore("stamp");
        stamps.delete(claim.stamp);
        const conditions = [
          stamps.put(STAMP_VALUE, stamp),
          ...entry.map((record, part) => log.add(record, [claim.sequence, part])),
        ];
        for (const [id, records] of newPages)
          records.forEach((record, part) => pages.put(record, [id, part]));
        putManifest(pages, manifestRecords);
        // Last, or Chromium may measure the usage in between, and admit later writes by that even if this one fails.
        deleteRest(log, pages);
        return conditions;
      }),
    );
  }
}
