import type { CollectionDefinition } from "../../store/catalog.ts";
import { assembleDocument, checkSchema } from "../../store/document-rules.ts";
import { nextRevision } from "../../store/revisions.ts";
import { CONFLICTS_COLLECTION, hasSameContent } from "../../store/sync-records.ts";
import type { PendingRecord, Problem, Version } from "../../store/sync-records.ts";
import { ledgerOf, Records } from "../sync-tracking.ts";
import type { Transaction } from "../../store/transaction.ts";
import { checkUnique } from "../../store/uniqueness.ts";
import { isArangoError } from "../../values/errors.ts";
import { randomUuid } from "../../values/uuid.ts";
import type { StoredDocument, ValueObject } from "../../values/value.ts";

/** The server's version of one document, from a pull or from the reply to a push. */
export interface Arrival {
  readonly key: string;
  readonly rev: string | null;
  readonly document: Version;
  /** The document is outside this device's subset, and goes once nothing of it is left to send. */
  readonly isExcluded?: boolean | undefined;
  readonly reply?: Reconciliation;
}

export interface Reconciliation {
  /** The local document becomes `merged` if it still equals `local`. Without this, it stays as it is. */
  readonly merge?: { readonly local: Version; readonly merged: Version; readonly conflict?: ValueObject };
  /** Why the server refused the change. */
  readonly refusal?: string | undefined;
  /** Why there is no merge although one is needed. */
  readonly failure?: string;
}

interface Application {
  readonly arrival: Arrival;
  readonly before: StoredDocument | undefined;
  readonly after: StoredDocument | undefined;
  /** Nothing is left to send. */
  readonly isSettled: boolean;
}

/** Returns the keys among the replies that need another push. No two arrivals may have the same key. */
export function applyArrivals(
  database: Transaction,
  collection: CollectionDefinition,
  arrivals: readonly Arrival[],
): string[] {
  const table = database.store.table(collection);
  const pending = ledgerOf<PendingRecord>(database, collection, "pending");
  const revisions = ledgerOf<{ rev: string }>(database, collection, "revisions");
  const unsettled: string[] = [];
  const applications = new Set<Application>();
  if (collection.waitForSync) database.waitForSync = true;

  /** Leaves the document as it is, and pending, so that a later push fetches the server's version again. */
  function setAside({ key, document: remote }: Arrival, reason: Problem["reason"], message: string): void {
    const problem = { reason, message, remote };
    pending.set(key, { base: table.get(key) ?? null, ...pending.get(key), isBehind: true, problem });
  }

  function setAsideAsInvalid(arrival: Arrival, error: unknown): void {
    if (!isArangoError(error)) throw error;
    setAside(arrival, "invalid", error.message);
  }

  function write(arrival: Arrival): void {
    const { key, rev, document, reply } = arrival;
    const before = table.get(key);
    const local = before ?? null;
    const merged = reply ? (reply.merge ? reply.merge.merged : local) : document;
    const isSettled = merged === document || hasSameContent(merged, document);
    const wanted = isSettled && arrival.isExcluded ? null : merged;
    let after = before;
    if (!hasSameContent(wanted, local)) {
      after = wanted
        ? assembleDocument(collection, key, (isSettled && rev) || nextRevision(), wanted)
        : undefined;
      if (after) checkSchema(database.parts.schemas, collection, before, after);
      database.put(collection.id, table, key, after);
    }
    applications.add({ arrival, before, after, isSettled });
  }

  function account({ arrival: { key, rev, document: remote, reply }, after, isSettled }: Application): void {
    const isRevisionImplied = !rev || (isSettled && (!after || after._rev === rev));
    revisions.set(key, isRevisionImplied ? undefined : { rev });
    if (!reply) return;
    const { merge, refusal } = reply;
    if (merge?.conflict) new Records(database, CONFLICTS_COLLECTION).set(randomUuid(), merge.conflict);
    if (isSettled) return pending.set(key);
    // A refusal says nothing about an edit that was made since.
    const isRefused = refusal !== undefined && pending.get(key)?.sent === undefined;
    const problem = isRefused ? ({ reason: "refused", message: refusal, remote } as const) : null;
    pending.set(key, { base: remote, problem });
    if (!problem) unsettled.push(key);
  }

  for (const arrival of arrivals) {
    const { key, reply } = arrival;
    const record = pending.get(key);
    if (record && !reply) {
      // The reply to its push will bring the server's version, and tell whether an earlier push arrived.
      pending.set(key, { ...record, isBehind: true, problem: null });
    } else if (reply?.merge && !hasSameContent(table.get(key) ?? null, reply.merge.local)) {
      unsettled.push(key);
    } else if (reply?.failure !== undefined) {
      setAside(arrival, "unresolved", reply.failure);
    } else {
      try {
        write(arrival);
      } catch (error) {
        setAsideAsInvalid(arrival, error);
      }
    }
  }

  // Checked last, because documents may have swapped their unique values. Taking one back can hit another.
  for (let checked; checked !== applications.size;) {
    checked = applications.size;
    for (const application of applications) {
      const { arrival, before, after } = application;
      try {
        if (after && after !== before) checkUnique(table, collection.indexes, after);
      } catch (error) {
        applications.delete(application);
        database.put(collection.id, table, arrival.key, before);
        setAsideAsInvalid(arrival, error);
      }
    }
  }
  applications.forEach(account);
  return unsettled;
}
