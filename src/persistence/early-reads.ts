import type { IndexDefinition } from "../indexes/index.ts";
import { answers } from "../indexes/kinds.ts";
import type { CollectionDefinition } from "../store/catalog.ts";
import type { CollectionReader } from "../store/reader.ts";
import type { Store } from "../store/store.ts";
import { canPreview, IndexPreview } from "./index-preview.ts";
import { candidatePages, MAX_CANDIDATES, tableWithKey } from "./key-lookup.ts";
import { storedCount, type LogTail } from "./log-tail.ts";
import type { Manifest, StoredCollection } from "./manifest.ts";
import type { PageLoader } from "./page-loading.ts";
import type { Page } from "./pages.ts";

/** A collection of fewer pages loads too quickly for a shortcut to pay. */
const MIN_PAGES = 32;

interface ReplicaState {
  readonly manifest: Manifest;
  readonly tail: LogTail;
  isLoading(collectionId: string): boolean;
}

/** What a call needs of a collection, at least to begin with. */
export type Need = { readonly key: string } | { readonly index: IndexDefinition };

/** Has the store show a preview during `work`. It answers one need, so no other call may run meanwhile. */
export type WithPreview = (work: () => void) => void;

interface Preview {
  readonly view: CollectionReader;
  /** The point in the stored history that it shows. */
  readonly sequence: number;
}

interface Unloaded {
  readonly definition: CollectionDefinition;
  readonly stored: StoredCollection;
}

/** Lets reads by key or by index go ahead while their collection loads. */
export class EarlyReads {
  readonly #store: Store;
  readonly #pages: PageLoader;
  readonly #replica: ReplicaState;
  readonly #searched = new WeakSet<StoredCollection>();
  readonly #indexPreviews = new Map<string, Promise<Preview | undefined>>();

  constructor(store: Store, pages: PageLoader, replica: ReplicaState) {
    this.#store = store;
    this.#pages = pages;
    this.#replica = replica;
  }

  /**
   * Calls `use` if there is a quick way to enough of the collection for `need`. A load must follow, which
   * also reports any failure.
   */
  async offer(collectionId: string, need: Need, use: (withPreview: WithPreview) => void): Promise<void> {
    const unloaded = this.#unloaded(collectionId);
    if (!unloaded) return;
    const finding = "key" in need ? this.#byKey(unloaded, need.key) : this.#byIndex(unloaded, need.index);
    const preview = await finding.catch(() => undefined);
    if (preview?.sequence === this.#replica.tail.sequence && this.#isCurrent(unloaded))
      use((work) => this.#store.withPreview(collectionId, preview.view, work));
  }

  /** Frees what was kept for a collection whose load has ended. */
  forget(collectionId: string): void {
    this.#indexPreviews.delete(collectionId);
  }

  /** Undefined unless the collection is still in storage, and worth a shortcut. */
  #unloaded(collectionId: string): Unloaded | undefined {
    const { manifest, tail } = this.#replica;
    const definition = manifest.catalog.collections.find(({ id }) => id === collectionId);
    const stored = manifest.collections[collectionId];
    if (!definition || !stored || this.#store.loadedTable(collectionId)) return undefined;
    const isDamaged = stored.damage !== null || tail.collections.get(collectionId)?.damage !== undefined;
    // Only the load removes what has expired, perhaps long ago.
    const expires = definition.indexes.some((index) => answers(index, "expiry"));
    return isDamaged || expires || stored.pages.length < MIN_PAGES ? undefined : { definition, stored };
  }

  #isCurrent({ definition, stored }: Unloaded): boolean {
    return this.#unloaded(definition.id)?.stored === stored;
  }

  async #byKey(unloaded: Unloaded, key: string): Promise<Preview | undefined> {
    const { id } = unloaded.definition;
    const isLogged = tableWithKey(key, [], this.#replica.tail.collections.get(id)).size > 0;
    const pages = isLogged ? [] : await this.#pagesWithKey(unloaded, key);
    const { collections, sequence } = this.#replica.tail;
    return pages && { view: tableWithKey(key, pages, collections.get(id)), sequence };
  }

  /** Pages that, with the log, show whether there is a document of that key. Undefined if only loading can. */
  async #pagesWithKey({ definition: { name }, stored }: Unloaded, key: string): Promise<Page[] | undefined> {
    const candidates = candidatePages(stored, key);
    if (candidates.length <= MAX_CANDIDATES) {
      const pages: Page[] = [];
      const damage = await this.#pages.load(candidates, name, (page) => pages.push(page));
      return damage === undefined ? pages : undefined;
    }
    // One search saves time. More of them would only hold up the load.
    if (this.#searched.has(stored)) return undefined;
    this.#searched.add(stored);
    const page = await this.#pages.search(candidates, name, key);
    return page && [page];
  }

  async #byIndex(unloaded: Unloaded, index: IndexDefinition): Promise<Preview | undefined> {
    const { id } = unloaded.definition;
    if (!canPreview(index)) return undefined;
    // A load that is under way has already let go of the bytes that it decoded.
    if (!this.#indexPreviews.has(id) && !this.#replica.isLoading(id))
      this.#indexPreviews.set(id, this.#fetchAllPages(unloaded));
    return this.#indexPreviews.get(id);
  }

  async #fetchAllPages(unloaded: Unloaded): Promise<Preview | undefined> {
    const { definition, stored } = unloaded;
    const pages = await this.#pages.fetch(stored.pages);
    if (!pages || !this.#isCurrent(unloaded)) return undefined;
    const { collections, sequence } = this.#replica.tail;
    const tail = collections.get(definition.id);
    const view = new IndexPreview(definition, pages, tail?.writes, storedCount(stored, tail));
    return { view, sequence };
  }
}
