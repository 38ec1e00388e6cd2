import type { IndexDefinition, IndexQuery, Visitor } from "../indexes/index.ts";
import { scanOrder } from "../indexes/scan-order.ts";
import type { StoredDocument } from "../values/value.ts";
import { DocumentTable } from "./document-table.ts";
import type { DocumentView } from "./document-view.ts";

/**
 * A table as it was when a snapshot was taken, plus the snapshot's own writes. Before a key changes on
 * either side it is pinned: its document is copied into `own`, which from then on answers for that key.
 */
export class Overlay implements DocumentView {
  readonly base: DocumentTable;
  readonly own = new DocumentTable();
  /** What each pinned key held when the snapshot was taken. */
  readonly pinned = new Map<string, StoredDocument | undefined>();
  #unpinnedCount: number;

  constructor(base: DocumentTable, size = base.size) {
    this.base = base;
    this.#unpinnedCount = size;
  }

  get size(): number {
    return this.#unpinnedCount + this.own.size;
  }

  pin(key: string, original: StoredDocument | undefined): void {
    if (this.pinned.has(key)) return;
    this.pinned.set(key, original);
    if (!original) return;
    this.own.put(this.own.nextSlot, original);
    this.#unpinnedCount--;
  }

  /** Whether somebody else has committed a change to this key since the snapshot was taken. */
  isStale(key: string): boolean {
    return this.pinned.has(key) && this.pinned.get(key) !== this.base.get(key);
  }

  get(key: string): StoredDocument | undefined {
    return (this.pinned.has(key) ? this.own : this.base).get(key);
  }

  scan(visit: Visitor<StoredDocument>): boolean {
    const visitInPlace = (current: StoredDocument): boolean => {
      const document = this.pinned.has(current._key) ? this.own.get(current._key) : current;
      return document === undefined || visit(document);
    };
    const visitRest = (document: StoredDocument): boolean =>
      this.base.slotOf(document._key) !== undefined || visit(document);
    return this.base.scan(visitInPlace) && this.own.scan(visitRest);
  }

  scanIndex(index: IndexDefinition, query: IndexQuery, visit: Visitor<StoredDocument>): boolean {
    const own: StoredDocument[] = [];
    this.own.scanIndex(index, query, (document) => own.push(document) > 0);
    const compare = scanOrder(index, query);
    let next = 0;
    const visitOwnBefore = (limit?: StoredDocument): boolean => {
      for (let document; (document = own[next]) && (!limit || compare(document, limit) < 0); next++) {
        if (!visit(document)) return false;
      }
      return true;
    };
    const visitMerged = (document: StoredDocument): boolean =>
      this.pinned.has(document._key) || (visitOwnBefore(document) && visit(document));
    return this.base.scanIndex(index, query, visitMerged) && visitOwnBefore();
  }
}
