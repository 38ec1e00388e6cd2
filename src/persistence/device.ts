/**
 * Where records live in IndexedDB:
 *
 *     log     [sequence, part]           log entries
 *             "unfinished"               announces a large write; see torn-writes.ts
 *     pages   ["manifest", copy, part]   the manifest, twice
 *             [pageId, part]             pages
 *             ["reserve", part]          filler, given up to make room when the quota is full
 *     stamp   the id of the checkpoint   the number 1, under a unique index: so there is only one stamp
 *
 * A write states what it builds on in requests that fail if another tab has written first: `add` of
 * the next sequence number, and `put` of the stamp that it knows. So no transaction waits for an answer
 * from a tab that may be busy or frozen. A log write does not wait for a tab that is loading pages either.
 */
import { EMPTY_CATALOG } from "../store/catalog.ts";
import { randomUuid } from "../values/uuid.ts";
import type { Checkpoint } from "./checkpoint.ts";
import { Connection, type ConnectionEvents } from "./connection.ts";
import type { LogKey, LogRecords } from "./log.ts";
import type { Manifest, PageEntry } from "./manifest.ts";
import { fillerRecord, partCount, valueToRecords } from "./records.ts";
import { announceIfLarge, leaveTornFile, UNFINISHED } from "./torn-writes.ts";

const MANIFEST = "manifest";
const MANIFEST_COPIES = [0, 1];
const STAMP_VALUE = 1;
const RESERVE = "reserve";
/** Chromium admits writes by an estimate of their size, so the usage can end up some 50 kB above the quota. */
const RESERVE_PARTS = 5;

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

/** All keys that begin with `prefix`. Arrays sort after every other kind of key. */
function keysUnder(...prefix: IDBValidKey[]): IDBKeyRange {
  return IDBKeyRange.bound(prefix, [...prefix, []]);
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
  async append(claim: Claim, records: readonly Uint8Array[]): Promise<boolean> {
    const isAnnounced = await announceIfLarge(this.connection, records);
    return this.connection.write(["log", "stamp"], claim.waitForSync, (transaction) => {
      const log = transaction.objectStore("log");
      if (isAnnounced) log.delete(UNFINISHED);
      return [
        transaction.objectStore("stamp").put(STAMP_VALUE, claim.stamp),
        ...records.map((record, part) => log.add(record, [claim.sequence, part])),
      ];
    });
  }

  /** Returns false if another tab has written first. */
  async checkpoint(claim: Claim, checkpoint: Checkpoint): Promise<boolean> {
    await announceIfLarge(this.connection, [checkpoint.manifestRecords, ...checkpoint.pages.values()].flat());
    return this.connection.write(["log", "pages", "stamp"], claim.waitForSync, (transaction) => {
      const log = transaction.objectStore("log");
      const pages = transaction.objectStore("pages");
      const stamps = transaction.objectStore("stamp");
      stamps.delete(claim.stamp);
      // Both parts, so that an entry which has lost one still holds its number.
      const conditions = [
        stamps.put(STAMP_VALUE, checkpoint.stamp),
        ...[0, 1].map((part) => log.add(null, [claim.sequence, part])),
      ];
      log.clear();
      for (const [id] of checkpoint.obsoletePages) pages.delete(keysUnder(id));
      for (const [id, records] of checkpoint.pages)
        records.forEach((record, part) => pages.put(record, [id, part]));
      putManifest(pages, checkpoint.manifestRecords);
      return conditions;
    });
  }

  /** If it fails, as with a full quota, the next open tries again. */
  async leaveTornFile(): Promise<void> {
    await leaveTornFile(this.connection).catch(() => undefined);
  }

  /** A full quota admits only transactions that write nothing, so even removing data needs room set aside. */
  async holdReserve(): Promise<void> {
    const isHeld = await this.connection.read(["pages"], (transaction) => {
      const key = transaction.objectStore("pages").getKey(keysUnder(RESERVE));
      return () => key.result !== undefined;
    });
    if (isHeld) return;
    const records = Array.from({ length: RESERVE_PARTS }, fillerRecord);
    await announceIfLarge(this.connection, records);
    await this.connection.write(["log", "pages"], false, (transaction) => {
      transaction.objectStore("log").delete(UNFINISHED);
      return records.map((record, part) => transaction.objectStore("pages").put(record, [RESERVE, part]));
    });
  }

  async releaseReserve(): Promise<void> {
    await this.connection.write(["pages"], false, (transaction) => [
      transaction.objectStore("pages").delete(keysUnder(RESERVE)),
    ]);
  }
}
