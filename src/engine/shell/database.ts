import type { UserFunction } from "../../aql/functions/user-functions.ts";
import type { ParseResult } from "../../aql/query-types.ts";
import { isSystemName, type CollectionDefinition } from "../../store/catalog.ts";
import { ArangoError, badParameter, ErrorNum } from "../../values/errors.ts";
import { describeValue, isObject } from "../../values/value.ts";
import { requireId, unless } from "./arguments.ts";
import type { ReplaceFlags, UpdateFlags } from "./collection-documents.ts";
import { CollectionStructure } from "./collection-structure.ts";
import { ShellCollection } from "./collection.ts";
import type { ShellCursor } from "./cursor.ts";
import { Engine } from "./runner.ts";
import { profile, ShellStatement, type QueryArguments } from "./statement.ts";
import {
  executeTransaction,
  ShellTransaction,
  type ActionOptions,
  type TransactionOptions,
} from "./transactions.ts";
import type {
  AnyData,
  ChangeOptions,
  CollectionOptions,
  Document,
  DocumentMetadata,
  IdSelector,
  IndexDescription,
  IndexSelector,
  DocumentData,
  Patch,
  QueryObject,
  WriteResult,
} from "./types.ts";

/** A collection, its name, or its id. */
type CollectionSelector = CollectionStructure | string | number;

export interface DatabaseOptions {
  /** Default: `_system`. */
  readonly name?: string;
  /** JavaScript functions for AQL, by names such as `MYAPP::SLUG`. */
  readonly functions?: Readonly<Record<string, UserFunction>>;
}

/** The `db` of the ArangoDB shell. Each collection is also a property of it. */
export class ShellDatabase {
  readonly #engine: Engine;
  #handles = new Map<string, ShellCollection>();
  #exposedNames: string[] = [];
  #lastTransactionId = 0;

  constructor(options: DatabaseOptions) {
    const name = typeof options === "object" && options !== null ? (options.name ?? "_system") : undefined;
    if (typeof name !== "string" || name === "") {
      throw badParameter('createDatabase() takes nothing, or options such as { name: "shop" }');
    }
    this.#engine = new Engine(name);
    for (const [functionName, implementation] of Object.entries(options.functions ?? {})) {
      this._registerFunction(functionName, implementation);
    }
    this.#engine.store.subscribe(({ changes }) => {
      if (changes.some(({ kind }) => kind === "catalog")) this.#exposeCollections();
    });
  }

  _name(): string {
    return this.#engine.store.name;
  }

  _isSystem(): boolean {
    return this._name() === "_system";
  }

  /** Each `createDatabase()` is like a server with this one database, so the id is always the first. */
  _id(): string {
    return "1";
  }

  _path(): string {
    return "none";
  }

  _properties(): { id: string; name: string; isSystem: boolean; path: string } {
    return { id: this._id(), name: this._name(), isSystem: this._isSystem(), path: "" };
  }

  /** The version of ArangoDB whose behaviour this follows. */
  _version(): string {
    return this._query<string>("RETURN VERSION()").next() as string;
  }

  /**
   * Creates a collection.
   *
   * @example
   * const users = db._create<User>("users", { keyOptions: { type: "uuid" } });
   */
  _create<Data extends object = AnyData>(
    name: string,
    options?: CollectionOptions | null,
    type?: "document" | "edge" | 2 | 3,
  ): ShellCollection<Data> {
    // A server also takes its cluster options in the place of the type.
    const typed = type === undefined || isObject(type) ? options : { ...options, type };
    this.#engine.run("createCollection", name, typed ?? {});
    return this.#require(name);
  }

  _createDocumentCollection<Data extends object = AnyData>(
    name: string,
    options?: CollectionOptions,
  ): ShellCollection<Data> {
    return this._create(name, options, "document");
  }

  _createEdgeCollection<Data extends object = AnyData>(
    name: string,
    options?: CollectionOptions,
  ): ShellCollection<Data> {
    return this._create(name, options, "edge");
  }

  _collection<Data extends object = AnyData>(selector: CollectionSelector): ShellCollection<Data> | null {
    const { store } = this.#engine;
    const text = selector instanceof CollectionStructure ? selector._id : String(selector);
    // No name starts with a digit, so names and ids cannot be confused. A handle may be from another database.
    const isForeign = selector instanceof CollectionStructure && this.#handles.get(text) !== selector;
    const definition = store.findDefinition(text) ?? store.catalog.collections.find(({ id }) => id === text);
    return definition && !isForeign ? this.#handleOf(definition) : null;
  }

  _collections(): ShellCollection[] {
    return this.#engine.store.catalog.collections.map((definition) => this.#handleOf(definition));
  }

  /** Does nothing if there is no such collection. */
  _drop(selector: CollectionSelector, options?: { isSystem?: boolean }): void {
    this._collection(selector)?.drop(options);
  }

  /** Does nothing if there is no such collection. */
  _truncate(selector: CollectionSelector): void {
    this._collection(selector)?.truncate();
  }

  _document<Data extends object = AnyData>(selector: IdSelector): Document<Data> {
    return this.#homeOf<Data>(selector).document(selector);
  }

  /** The document's `_id`, `_key` and `_rev`, or false if it or its collection is missing. */
  _exists(selector: IdSelector): DocumentMetadata | false {
    return unless(ErrorNum.collectionNotFound, false, () => this.#homeOf(selector).exists(selector));
  }

  _replace(selector: IdSelector, data: DocumentData<object> | AnyData, ...flags: ReplaceFlags): WriteResult {
    return this.#homeOf(selector).replace(selector, data, ...flags);
  }

  _update(selector: IdSelector, patch: Patch<object> | AnyData, ...flags: UpdateFlags): WriteResult {
    return this.#homeOf(selector).update(selector, patch, ...flags);
  }

  _remove(selector: IdSelector, options?: ChangeOptions): WriteResult;
  /** In this older form, `overwrite` also turns the error for a missing document into false. */
  _remove(selector: IdSelector, overwrite: boolean, waitForSync?: boolean): WriteResult | false;
  _remove(selector: IdSelector, ...flags: ReplaceFlags): WriteResult | false {
    return this.#homeOf(selector).remove(selector, ...(flags as [boolean]));
  }

  /**
   * Runs an AQL query, atomically.
   *
   * @example
   * db._query<User>("FOR u IN users FILTER u.age >= @age RETURN u", { age: 18 }).toArray();
   */
  _query<Row = unknown>(...args: QueryArguments): ShellCursor<Row> {
    return new ShellStatement<Row>(this.#engine, ...args).execute();
  }

  _createStatement<Row = unknown>(query: string | QueryObject): ShellStatement<Row> {
    return new ShellStatement(this.#engine, typeof query === "string" ? { query } : query);
  }

  /** The plan of a query as text, which the shell would print. */
  _explain(...args: QueryArguments): string {
    return new ShellStatement(this.#engine, ...args).explain().text;
  }

  /** Runs a query, and returns as text what each step of its plan did. */
  _profileQuery(...args: QueryArguments): string {
    return profile(new ShellStatement(this.#engine, ...args));
  }

  _parse(query: string | QueryObject): ParseResult {
    return this._createStatement(query).parse();
  }

  /** The index with an id or name such as `users/primary`, or null. */
  _index(selector: IndexSelector): IndexDescription | null {
    return unless(ErrorNum.indexNotFound, null, () => this.#ownerOf(selector).index(selector));
  }

  _dropIndex(selector: IndexSelector): true {
    return this.#ownerOf(selector).dropIndex(selector);
  }

  /**
   * Runs `action` as one transaction, and returns what it returns.
   *
   * @example
   * db._executeTransaction({ collections: { write: "users" }, action: () => db.users.save({}) });
   */
  _executeTransaction<Result, Params = undefined>(options: ActionOptions<Result, Params>): Result {
    return executeTransaction(this.#engine, options);
  }

  /** Begins a transaction that lasts until its `commit` or `abort`. */
  _createTransaction(options: TransactionOptions): ShellTransaction {
    return new ShellTransaction(this.#engine, String(++this.#lastTransactionId), options);
  }

  /** Adds a function to AQL, and returns whether it replaced one. */
  _registerFunction(name: string, implementation: UserFunction, isDeterministic = false): boolean {
    return this.#engine.queries.functions.register(name, implementation, isDeterministic);
  }

  _unregisterFunction(name: string): void {
    this.#engine.queries.functions.unregister(name);
  }

  #handleOf<Data extends object>(definition: CollectionDefinition): ShellCollection<Data> {
    const handle = this.#handles.get(definition.id) ?? new ShellCollection(this.#engine, definition);
    return handle as ShellCollection<Data>;
  }

  #require<Data extends object = AnyData>(name: string): ShellCollection<Data> {
    return this.#handleOf(this.#engine.store.definition(name));
  }

  #homeOf<Data extends object = AnyData>(selector: IdSelector): ShellCollection<Data> {
    const id = requireId(selector);
    return this.#require(id.slice(0, id.indexOf("/")));
  }

  #ownerOf(selector: IndexSelector): ShellCollection {
    const id: unknown = isObject(selector) ? selector.id : selector;
    if (typeof id === "string" && id.includes("/")) return this.#require(id.slice(0, id.indexOf("/")));
    throw new ArangoError(
      ErrorNum.indexHandleBad,
      `${describeValue(id)} names no index; pass an id such as "users/123"`,
    );
  }

  /** A system collection that is named like a method is left to `_collection`. */
  #exposeCollections(): void {
    const { collections } = this.#engine.store.catalog;
    this.#handles = new Map(collections.map((definition) => [definition.id, this.#handleOf(definition)]));
    for (const name of this.#exposedNames) Reflect.deleteProperty(this, name);
    this.#exposedNames = collections
      .map(({ name }) => name)
      .filter((name) => !(isSystemName(name) && name in this));
    for (const name of this.#exposedNames) {
      Object.defineProperty(this, name, { value: this.#require(name), enumerable: true, configurable: true });
    }
  }
}
