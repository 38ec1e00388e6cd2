/** Records the changes to a synced collection, in the commit that makes them. */
import { randomUuid } from "../values/uuid.ts";
import type { StoredDocument, ValueObject } from "../values/value.ts";
import type { CollectionDefinition } from "./catalog.ts";
import { DocumentTable } from "./document-table.ts";
import { nextRevision } from "./revisions.ts";
import { ledgerName, LEDGERS, STATE_KEY, type Ledger, type PendingRecord } from "./sync-records.ts";
import type { Transaction } from "./transaction.ts";

/** A system collection of sync. Its records obey neither a transaction's scope nor the limits of documents. */
export class Records<Content extends ValueObject> {
  readonly #transaction: Transaction;
  readonly #definition: CollectionDefinition;
  readonly #table: DocumentTable;

  constructor(transaction: Transaction, name: string) {
    this.#transaction = transaction;
    this.#definition = transaction.collection(name).definition;
    this.#table = transaction.store.table(this.#definition);
  }

  get(key: string): Content | undefined {
    return this.#table.get(key) as Content | undefined;
  }

  /** Without `content`, removes the record. */
  set(_key: string, content?: Omit<Content, "_rev">): void {
    if (!content && !this.get(_key)) return;
    const { id, name } = this.#definition;
    const record = content && { ...content, _key, _id: `${name}/${_key}`, _rev: nextRevision() };
    this.#transaction.put(id, this.#table, _key, record);
  }
}

export function ledgerOf<Content extends ValueObject>(
  transaction: Transaction,
  { id }: CollectionDefinition,
  ledger: Ledger,
): Records<Content> {
  return new Records(transaction, ledgerName(id, ledger));
}

/** Those ledgers of a collection that exist. */
export function ledgersOf(transaction: Transaction, { id }: CollectionDefinition): CollectionDefinition[] {
  return LEDGERS.flatMap((ledger) => transaction.store.findDefinition(ledgerName(id, ledger)) ?? []);
}

export function trackWrite(
  transaction: Transaction,
  collection: CollectionDefinition,
  key: string,
  before: StoredDocument | undefined,
  after: StoredDocument | undefined,
): void {
  const pending = ledgerOf<PendingRecord>(transaction, collection, "pending");
  const record = pending.get(key);
  if (!record) {
    if (before !== after) pending.set(key, { base: before ?? null });
  } else if (record.changeId) {
    if (record.sent === undefined || record.problem)
      pending.set(key, { sent: before ?? null, ...record, problem: null });
  } else if (!after && !record.base && !record.isBehind) {
    // Created and removed again before the server heard of it.
    pending.set(key);
  } else if (record.problem) {
    pending.set(key, { ...record, problem: null });
  }
}

/** Forgets all that is known of the server, so that every document counts as new. */
export function resetTracking(transaction: Transaction, collection: CollectionDefinition): void {
  for (const { id } of ledgersOf(transaction, collection)) transaction.setTable(id, new DocumentTable());
  ledgerOf(transaction, collection, "state").set(STATE_KEY, { clientId: randomUuid() });
  const pending = ledgerOf<PendingRecord>(transaction, collection, "pending");
  transaction.store.tableEvenIfDamaged(collection).forEach(({ _key }) => pending.set(_key, { base: null }));
}
