import type { CollectionDefinition } from "../store/catalog.ts";
import { DocumentTable } from "../store/document-table.ts";
import type { Names } from "../store/footprint.ts";
import type { Store, StoredSummary } from "../store/store.ts";
import {
  changesOfEntries,
  changesOfManifest,
  changesOfWholeLog,
  newPageEntries,
  type NewPages,
} from "./adoption.ts";
import type { ReadPages } from "./checkpoint.ts";
import { clearedError } from "./connection.ts";
import type { Device } from "./device.ts";
import { EarlyReads } from "./early-reads.ts";
import { joinDamage, LogTail, storedCount } from "./log-tail.ts";
import { decodeLog } from "./log.ts";
import { hasSamePages, readManifest, type Manifest, type PageEntry } from "./manifest.ts";
import { PageLoader } from "./page-loading.ts";
import type { Page } from "./pages.ts";
import { findScratches } from "./torn-writes.ts";

/** The point in the stored history that a store reflects, and the reading that keeps it there. */
export class Replica {
  stamp: string;
  manifest: Manifest;
  tail: LogTail;
  readonly earlyReads: EarlyReads;
  readonly #store: Store;
  readonly #device: Device;
  readonly #pages: PageLoader;
  readonly #loading = new Map<string, Promise<boolean>>();

  private constructor(store: Store, device: Device, manifest: Manifest, stamp: string) {
    this.#store = store;
    this.#device = device;
    this.#pages = new PageLoader(device);
    this.earlyReads = new EarlyReads(store, this.#pages, this);
    this.manifest = manifest;
    this.stamp = stamp;
    this.tail = new LogTail(manifest.sequence);
    store.summarize = (collectionId) => this.#summarize(collectionId);
  }

  /** Reads the catalog and the log, but no pages. */
  static async open(store: Store, device: Device): Promise<Replica> {
    const [{ copies, log, mayBeTorn }, scratches] = await Promise.all([
      device.readManifestAndLog(),
      findScratches(),
    ]);
    const manifest = readManifest(copies);
    if (mayBeTorn || scratches.length > 0) await device.leaveTornFile(scratches);
    const replica = new Replica(store, device, manifest, log.stamp);
    store.adopt(changesOfManifest(store, undefined, manifest, new Map()));
    store.adopt(changesOfEntries(store, replica.tail, decodeLog(log, manifest.sequence, manifest.catalog)));
    return replica;
  }

  moveToCheckpoint(manifest: Manifest, stamp: string): void {
    this.manifest = manifest;
    this.stamp = stamp;
    this.tail = new LogTail(manifest.sequence);
  }

  /** Applies what other tabs have stored. The store must hold no unstored commit until this ends. */
  async catchUp(): Promise<void> {
    const log = await this.#device.readLog(this.tail.sequence);
    if (log.stamp !== this.stamp) return this.#catchUpWithCheckpoint();
    const entries = decodeLog(log, this.tail.sequence, this.manifest.catalog);
    this.#store.adopt(changesOfEntries(this.#store, this.tail, entries));
  }

  /** What `catchUp` would write, found without touching the store. */
  async peek(): Promise<Names> {
    const { catalog } = this.manifest;
    const log = await this.#device.readLog(this.tail.sequence);
    if (log.stamp !== this.stamp) return "all";
    const unread = new LogTail(this.tail.sequence);
    for (const entry of decodeLog(log, this.tail.sequence, catalog)) unread.add(entry);
    return catalog.collections.filter(({ id }) => unread.collections.has(id)).map(({ name }) => name);
  }

  /** Brings a collection into memory. Returns false if this tab has to catch up first. */
  load(collectionId: string): Promise<boolean> {
    let loading = this.#loading.get(collectionId);
    if (!loading) {
      loading = this.#load(collectionId).finally(() => {
        this.#loading.delete(collectionId);
        this.earlyReads.forget(collectionId);
      });
      this.#loading.set(collectionId, loading);
    }
    return loading;
  }

  isLoading(collectionId: string): boolean {
    return this.#loading.has(collectionId);
  }

  /** A table of the documents in some pages. Undefined if this tab has to catch up first. */
  async readPages(entries: readonly PageEntry[], name: string): ReturnType<ReadPages> {
    const stampBefore = this.stamp;
    const table = new DocumentTable();
    const damage = await this.#pages.load(entries, name, ({ slots, documents }) => {
      slots.forEach((slot, i) => table.put(slot, documents[i]));
    });
    return damage !== undefined && (await this.#hasMovedOnFrom(stampBefore)) ? undefined : { table, damage };
  }

  async #load(collectionId: string): Promise<boolean> {
    const stored = this.manifest.collections[collectionId];
    const name = this.#nameOf(collectionId);
    if (!stored || name === undefined || this.#store.loadedTable(collectionId)) return true;
    const found = await this.readPages(stored.pages, name);
    if (!found) return false;
    const current = this.manifest.collections[collectionId];
    if (!current || !hasSamePages(stored, current)) return this.#load(collectionId);
    // It may have been truncated or dropped meanwhile.
    const exists = this.#store.catalog.collections.some(({ id }) => id === collectionId);
    if (!exists || this.#store.loadedTable(collectionId)) return true;

    const { table, damage } = found;
    const tail = this.tail.collections.get(collectionId);
    // Slots are emptied first, because a key may have come back in another one.
    for (const slot of tail?.writes.keys() ?? []) table.put(slot, undefined);
    for (const [slot, document] of tail?.writes ?? []) table.put(slot, document);
    table.lastKey = Math.max(current.lastKey, tail?.lastKey ?? 0);
    table.damage = joinDamage(current.damage, damage, tail?.damage);
    this.#store.apply({ kind: "table", collectionId, before: undefined, after: table });
    return true;
  }

  async #catchUpWithCheckpoint(): Promise<void> {
    const { copies, log } = await this.#device.readManifestAndLog();
    const manifest = readManifest(copies);
    if (manifest.databaseId !== this.manifest.databaseId) throw clearedError(this.#store.name);

    const fetched = new Map<string, NewPages>();
    // Looked for anew each time, since more collections may finish loading meanwhile.
    const lacksPages = ({ id }: CollectionDefinition): boolean =>
      id in manifest.collections && !fetched.has(id) && this.#store.loadedTable(id) !== undefined;
    for (let collection; (collection = manifest.catalog.collections.find(lacksPages));) {
      const news = await this.#fetchNewPages(manifest, collection);
      if (news.damage !== undefined && (await this.#hasMovedOnFrom(log.stamp)))
        return this.#catchUpWithCheckpoint();
      fetched.set(collection.id, news);
    }

    const entries = decodeLog(log, manifest.sequence, manifest.catalog);
    const known = this.manifest;
    this.moveToCheckpoint(manifest, log.stamp);
    this.#store.adopt(changesOfManifest(this.#store, known, manifest, fetched));
    this.#store.adopt(changesOfWholeLog(this.#store, this.tail, entries));
  }

  async #fetchNewPages(manifest: Manifest, { id, name }: CollectionDefinition): Promise<NewPages> {
    const stored = manifest.collections[id];
    const entries = stored ? newPageEntries(stored, this.manifest.collections[id]) : [];
    const pages = new Map<number, Page>();
    return {
      pages,
      damage: await this.#pages.load(entries, name, (page, pageId) => pages.set(pageId, page)),
    };
  }

  /** A page that is missing is not damage if a later checkpoint has replaced it. */
  async #hasMovedOnFrom(stamp: string): Promise<boolean> {
    return (await this.#device.readLog(Infinity)).stamp !== stamp;
  }

  #nameOf(collectionId: string): string | undefined {
    return this.manifest.catalog.collections.find(({ id }) => id === collectionId)?.name;
  }

  #summarize(collectionId: string): StoredSummary | undefined {
    const stored = this.manifest.collections[collectionId];
    const tail = this.tail.collections.get(collectionId);
    if (!stored) return undefined;
    const isDamaged = stored.damage !== null || tail?.damage !== undefined;
    return {
      count: isDamaged ? undefined : storedCount(stored, tail),
      lastKey: Math.max(stored.lastKey, tail?.lastKey ?? 0),
    };
  }
}
