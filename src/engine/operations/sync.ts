import { dropLedgers, redefineCollection } from "../../store/catalog-changes.ts";
import { isSystemName, type CollectionDefinition } from "../../store/catalog.ts";
import { CONFLICTS_COLLECTION, ledgerName, LEDGERS, STATE_KEY } from "../../store/sync-records.ts";
import type { PendingRecord, SyncState, Version } from "../../store/sync-records.ts";
import { ledgerOf, resetTracking } from "../sync-tracking.ts";
import type { Transaction } from "../../store/transaction.ts";
import { badParameter } from "../../values/errors.ts";
import type { ValueObject } from "../../values/value.ts";
import type { OperationContext } from "./context.ts";
import { applyArrivals, type Arrival } from "./sync-arrivals.ts";

export interface OutgoingChange {
  readonly id: string;
  readonly key: string;
  readonly baseRev: string | null;
  readonly base: Version;
  readonly document: Version;
  /** The document has been written again since this change was first sent. */
  readonly isSuperseded: boolean;
}

function ensureSystemCollection(database: Transaction, name: string): void {
  if (!database.findCollection(name)) database.createCollection(name, { isSystem: true });
}

function track(database: Transaction, collection: CollectionDefinition): void {
  const { id, name, isVolatile, keyOptions } = collection;
  if (isVolatile || isSystemName(name)) {
    throw badParameter(`collection "${name}" cannot be synced, since it is volatile or a system collection`);
  }
  if (keyOptions.type === "autoincrement") {
    throw badParameter(
      `collection "${name}" cannot be synced, since autoincrement gives every device the same keys; ` +
        "use another key generator",
    );
  }
  for (const ledger of LEDGERS) ensureSystemCollection(database, ledgerName(id, ledger));
  resetTracking(database, redefineCollection(database, { ...collection, isTracked: true }));
}

function stateOf(database: Transaction, collection: CollectionDefinition): SyncState {
  return database
    .collection(ledgerName(collection.id, "state"))
    .require(STATE_KEY) as ValueObject as SyncState;
}

/** The worker's share of `zutano/sync`: the steps that have to be atomic. */
export const syncOperations = {
  /** Has a collection tracked, if it is not yet. */
  beginSync({ database }: OperationContext, name: string): { id: string; state: SyncState } {
    const { definition } = database.collection(name);
    if (!definition.isTracked) track(database, definition);
    ensureSystemCollection(database, CONFLICTS_COLLECTION);
    return { id: definition.id, state: stateOf(database, definition) };
  },

  endSync({ database }: OperationContext, names: readonly string[]): null {
    for (const name of names) {
      const { definition } = database.collection(name);
      if (definition.isTracked) redefineCollection(database, { ...definition, isTracked: false });
      dropLedgers(database, definition);
    }
    return null;
  },

  /** The changes to push for those of `keys` that are pending. Each keeps its id until it is answered. */
  takeChanges(
    { database }: OperationContext,
    name: string,
    keys: readonly string[],
    batchId: string,
  ): { state: SyncState; changes: OutgoingChange[] } {
    const collection = database.collection(name);
    const { definition } = collection;
    const pending = ledgerOf<PendingRecord>(database, definition, "pending");
    const revisions = ledgerOf<{ rev: string }>(database, definition, "revisions");
    const changes = keys.flatMap((key, position) => {
      const record = pending.get(key);
      if (!record) return [];
      const { base, sent, changeId: id = `${batchId}-${position}` } = record;
      if (!record.changeId) pending.set(key, { ...record, changeId: id });
      const baseRev = revisions.get(key)?.rev ?? (base?._rev as string | undefined) ?? null;
      const isSuperseded = sent !== undefined;
      const document = isSuperseded ? sent : (collection.get(key) ?? null);
      return { id, key, baseRev, base, document, isSuperseded };
    });
    return { state: stateOf(database, definition), changes };
  },

  /**
   * Applies a reply of the server and stores `next`, unless another tab has applied one since `next` was
   * read. The arrivals come as JSON text, which crosses faster and may nest deeper than a document.
   * Returns the new state, and the keys that need another push.
   */
  applySync(
    { database }: OperationContext,
    name: string,
    next: SyncState,
    arrivals: string,
  ): { state: SyncState; unsettled: string[] } | null {
    const { definition } = database.collection(name);
    if (stateOf(database, definition)._rev !== next._rev) return null;
    ledgerOf<SyncState>(database, definition, "state").set(STATE_KEY, next);
    const unsettled = applyArrivals(database, definition, JSON.parse(arrivals) as Arrival[]);
    return { state: stateOf(database, definition), unsettled };
  },
};
