import { signal, type Signal } from "@preact/signals";
import { aql, CollectionType, open, type Database } from "zutano";
import { reportError } from "../ui/toasts.tsx";
import { Notebook, type Draft } from "./notebook.ts";
import { navigate } from "./route.ts";
import { Runner, type ViewName } from "./runner.ts";
import { watch } from "./watch.ts";

export interface CollectionSummary {
  readonly name: string;
  readonly isEdge: boolean;
  /** Undefined if counting failed, as when a collection is damaged. */
  readonly count: number | undefined;
}

type Count = [name: string, count: number];

const COUNTS = aql<Count>`FOR c IN COLLECTIONS() RETURN [c.name, COLLECTION_COUNT(c.name)]`;

/** One open database, and all that the console knows about it. */
export class Workspace {
  readonly name: string;
  /** Undefined until first read. Follows the changes of every tab. */
  readonly collections = signal<readonly CollectionSummary[]>();
  readonly notebook: Notebook;
  readonly runner = new Runner(this);
  readonly #handle: Signal<Database>;
  readonly #lifetime: AbortSignal;
  readonly #onLost: (cause: unknown) => void;
  #counts = new Map<string, number>();
  #restarting: Promise<void> | undefined;

  constructor(db: Database, lifetime: AbortSignal, onLost: (cause: unknown) => void) {
    this.name = db.name;
    this.notebook = new Notebook(db.name, lifetime);
    this.#handle = signal(db);
    this.#lifetime = lifetime;
    this.#onLost = onLost;
    this.#adopt(db);
  }

  /** Read it for each use, since `restart` replaces it. */
  get db(): Database {
    return this.#handle.value;
  }

  collection(name: string): CollectionSummary | undefined {
    return this.collections.value?.find((collection) => collection.name === name);
  }

  /** Goes to a collection that may be too new for the list. */
  async show(collection: string): Promise<void> {
    if (!this.collection(collection)) await this.#list(this.db);
    navigate({ database: this.name, collection });
  }

  /** Puts a query in the editor. */
  edit(draft: Draft): void {
    this.notebook.draft.value = draft;
    navigate({ database: this.name });
  }

  /** Puts a query in the editor and runs it. */
  run(draft: Draft, view: ViewName): void {
    this.edit(draft);
    this.runner.view.value = view;
    this.runner.run(draft);
  }

  /** Ends the worker, and with it whatever it is doing, then opens the database again. */
  restart(): Promise<void> {
    return (this.#restarting ??= this.db
      .close({ force: true })
      .then(() => open(this.name))
      .then((db) => this.#adopt(db), this.#onLost)
      .finally(() => (this.#restarting = undefined)));
  }

  #adopt(db: Database): void {
    // A query that is left running could never be stopped.
    const close = (): void => void db.close({ force: this.runner.isRunning.peek() });
    if (this.#lifetime.aborted) return close();
    this.#lifetime.addEventListener("abort", close);
    this.#handle.value = db;
    void db.closed.then((cause) => cause && this.#onLost(cause));
    const update = (counts: readonly Count[]): void => {
      this.#counts = new Map(counts);
      // Listing fails only if the handle has ended, which `closed` reports.
      this.#list(db).catch(() => undefined);
    };
    watch(db, COUNTS, update, (error) => {
      update([]);
      reportError(error);
    });
  }

  async #list(db: Database): Promise<void> {
    this.collections.value = (await db.listCollections())
      .map(({ name, type }) => ({
        name,
        isEdge: type === CollectionType.EDGE_COLLECTION,
        count: this.#counts.get(name),
      }))
      .sort((a, b) => a.name.localeCompare(b.name));
  }
}
