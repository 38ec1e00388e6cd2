/** What sync keeps in system collections. The engine writes these records, and `zutano/sync` reads them. */
import { isIdentical } from "../values/identical.ts";
import type { Value, ValueObject } from "../values/value.ts";

/** The losing versions of all collections. They outlast the collection that they came from. */
export const CONFLICTS_COLLECTION = "_sync_conflicts";

/**
 * Each tracked collection has three ledgers:
 *
 * - `pending`: a `PendingRecord` under the key of each document that the server has yet to confirm.
 * - `revisions`: `{ rev }`, the server's revision, for the documents whose own `_rev` is another one.
 *   A pulled document takes the server's revision as its `_rev`, and so needs no record.
 * - `state`: one `SyncState`, under `STATE_KEY`.
 */
export const LEDGERS = ["pending", "revisions", "state"] as const;
export type Ledger = (typeof LEDGERS)[number];

export const STATE_KEY = "state";

export function ledgerName(collectionId: string, ledger: Ledger): string {
  return `_sync_${ledger}_${collectionId}`;
}

export function isLedgerName(name: string): boolean {
  return /^_sync_[a-z]+_\d+$/.test(name);
}

/** A document at some time; null if there was none. */
export type Version = ValueObject | null;

/** Why a document is set aside, with the server's version at that time. */
export type Problem = {
  readonly reason: "refused" | "invalid" | "unresolved";
  readonly message: string;
  readonly remote: Version;
};

export type PendingRecord = {
  /** The server's version that the local one descends from. */
  readonly base: Version;
  /** Set before a push and cleared by its reply. Until then, that very change is what gets sent. */
  readonly changeId?: string;
  /** What that change held, once the document has been written again. */
  readonly sent?: Version;
  /** The server may have a version that was not applied here, so only a push can end this record. */
  readonly isBehind?: boolean;
  readonly problem?: Problem | null;
};

export type SyncState = {
  /** Changes with each reply that is applied. A reply to a request from an earlier one is out of date. */
  readonly _rev: string;
  readonly clientId: string;
  readonly checkpoint?: Value;
  readonly firstPull?: { readonly pulled: number; readonly total: number | null; readonly isDone: boolean };
};

const NO_IDENTITY = { _key: null, _id: null, _rev: null };

export function hasSameContent(a: Version, b: Version): boolean {
  return a && b ? isIdentical({ ...a, ...NO_IDENTITY }, { ...b, ...NO_IDENTITY }) : a === b;
}
