/** Records the changes to a synced collection, in the commit that makes them. */
import { randomUuid } from "../values/uuid.ts";
import type { StoredDocument, ValueObject } from "../values/value.ts";
import { ledgersOf } from "../store/catalog-changes.ts";
import type { CollectionDefinition } from "../store/catalog.ts";
import { DocumentTable } from "../store/document-table.ts";
import { nextRevision } from "../store/revisions.ts";
import { ledgerName, STATE_KEY, type Ledger, type PendingRecord } from "../store/sync-records.ts";
import type { Tracker, Writer } from "../store/writer.ts";

/** A system collection of sync. Its records obey neither a transaction's scope nor the limits of documents. */
export class Records<Content extends ValueObject> {
  readonly #writer: Writer;
  readonly #definition: CollectionDefinition;
  readonly #table: DocumentTable;

  constructor(writer: Writer, name: string) {
    this.#writer = writer;
    this.#definition = writer.store.definition(name);
    this.#table = writer.store.table(this.#definition);
  }

  get(key: string): Content | undefined {
    return this.#table.get(key) as Content | undefined;
  }

  /** Without `content`, removes the record. */
  set(_key: string, content?: Omit<Content, "_rev">): void {
    if (!content && !this.get(_key)) return;
    const { id, name } = this.#definition;
    const record = content && { ...content, _key, _id: `${name}/${_key}`, _rev: nextRevision() };
    this.#writer.put(id, this.#table, _key, record);
  }
}

export function ledgerOf<Content extends ValueObject>(
  writer: Writer,
  { id }: CollectionDefinition,
  ledger: Ledger,
): Records<Content> {
  return new Records(writer, ledgerName(id, ledger));
}

function trackWrite(
  writer: Writer,
  collection: CollectionDefinition,
  key: string,
  before: StoredDocument | undefined,
  after: StoredDocument | undefined,
): void {
  const pending = ledgerOf<PendingRecord>(writer, collection, "pending");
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
export function resetTracking(writer: Writer, collection: CollectionDefinition): void {
  for (const { id } of ledgersOf(writer, collection)) writer.setTable(id, new DocumentTable());
  ledgerOf(writer, collection, "state").set(STATE_KEY, { clientId: randomUuid() });
  const pending = ledgerOf<PendingRecord>(writer, collection, "pending");
  writer.store.tableEvenIfDamaged(collection).forEach(({ _key }) => pending.set(_key, { base: null }));
}

export const syncTracker: Tracker = { beforeWrite: trackWrite, reset: resetTracking };
