import type { CollectionDefinition } from "../../store/catalog.ts";
import { ArangoError, ErrorNum } from "../../values/errors.ts";
import { isObject } from "../../values/value.ts";
import type { CollectionFigures, CollectionProperties } from "../operations/collections.ts";
import type { OperationName, OperationResult } from "../operations/index.ts";
import type { Runner } from "./runner.ts";
import type {
  CollectionSettings,
  EnsuredIndex,
  IndexDescription,
  IndexOptions,
  IndexSelector,
} from "./types.ts";

/** Attribute paths, which may be followed by options. */
type Fields = string[] | [...fields: string[], options: Partial<IndexOptions>];

const STATUS = { loaded: 3, deleted: 5 } as const;

/** The methods that concern a collection as a whole, and its indexes. */
export class CollectionStructure {
  readonly isArangoCollection = true;
  readonly _id: string;
  readonly #runner: Runner;
  #lastSeen: CollectionDefinition;

  constructor(runner: Runner, definition: CollectionDefinition) {
    this._id = definition.id;
    this.#runner = runner;
    this.#lastSeen = definition;
  }

  /** Found by id, so that the handle follows a renaming and never reaches a successor of the same name. */
  #definition(): CollectionDefinition | undefined {
    const { store } = this.#runner;
    const named = store.findDefinition(this.#lastSeen.name);
    const definition =
      named?.id === this._id ? named : store.catalog.collections.find(({ id }) => id === this._id);
    this.#lastSeen = definition ?? this.#lastSeen;
    return definition;
  }

  protected run<Name extends OperationName>(operation: Name, ...args: unknown[]): OperationResult<Name> {
    if (this.#definition()) return this.#runner.run(operation, this.#lastSeen.name, ...args);
    throw new ArangoError(
      ErrorNum.collectionNotFound,
      `collection not found: "${this.name()}" has been dropped`,
    );
  }

  name(): string {
    return (this.#definition() ?? this.#lastSeen).name;
  }

  /** 2 for documents, 3 for edges. */
  type(): 2 | 3 {
    return this.#lastSeen.isEdge ? 3 : 2;
  }

  /** 3, "loaded", or after a drop 5, "deleted". */
  status(): 3 | 5 {
    return this.#definition() ? STATUS.loaded : STATUS.deleted;
  }

  toString(): string {
    const [type, status] = [
      this.#lastSeen.isEdge ? "edge" : "document",
      this.#definition() ? "loaded" : "deleted",
    ];
    return `[ArangoCollection ${this._id}, "${this.name()}" (type ${type}, status ${status})]`;
  }

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }

  /** Reads the properties, after changing those that are given. */
  properties(
    changes?: CollectionSettings,
  ): Omit<CollectionProperties, "id" | "name" | "type" | "status" | "statusString"> {
    const {
      id: _id,
      name: _name,
      type: _type,
      status: _status,
      statusString: _statusString,
      ...properties
    } = this.run("collectionProperties", changes);
    return properties;
  }

  count(): number {
    return this.run("countCollection").count;
  }

  figures(): CollectionFigures {
    return this.run("collectionFigures").figures;
  }

  /** An opaque text that changes when a document does. */
  revision(): string {
    return this.run("collectionRevision").revision;
  }

  checksum(withRevisions = false, withData = false): { checksum: string; revision: string } {
    const { checksum, revision } = this.run("collectionChecksum", { withRevisions, withData });
    return { checksum, revision };
  }

  rename(name: string): void {
    this.run("renameCollection", name);
  }

  truncate(options?: { waitForSync?: boolean; compact?: boolean }): void {
    this.run("truncateCollection", options ?? {});
  }

  drop(options?: { isSystem?: boolean }): void {
    this.run("dropCollection", options ?? {});
  }

  // A collection in memory is always loaded, compact and rightly counted, so these only check that it exists.

  load(): void {
    this.run("describeCollection");
  }

  unload(): void {
    this.load();
  }

  compact(): void {
    this.load();
  }

  recalculateCount(): { result: true; count: number } {
    return { result: true, count: this.count() };
  }

  loadIndexesIntoMemory(): { result: true } {
    this.load();
    return { result: true };
  }

  /**
   * Creates an index, unless there is an equal one.
   *
   * @example
   * db.users.ensureIndex({ type: "persistent", fields: ["email"], unique: true });
   */
  ensureIndex(options: IndexOptions): EnsuredIndex {
    return this.run("ensureIndex", options) as unknown as EnsuredIndex;
  }

  indexes(): IndexDescription[] {
    return this.run("listIndexes") as unknown as IndexDescription[];
  }

  getIndexes(): IndexDescription[] {
    return this.indexes();
  }

  index(selector: IndexSelector): IndexDescription {
    return this.run("readIndex", selector) as unknown as IndexDescription;
  }

  dropIndex(selector: IndexSelector): true {
    this.run("dropIndex", selector);
    return true;
  }

  ensureHashIndex(...fields: Fields): EnsuredIndex {
    return this.#ensureOn(fields, { type: "hash" });
  }

  ensureUniqueConstraint(...fields: Fields): EnsuredIndex {
    return this.#ensureOn(fields, { type: "hash", unique: true });
  }

  ensureSkiplist(...fields: Fields): EnsuredIndex {
    return this.#ensureOn(fields, { type: "skiplist" });
  }

  ensureUniqueSkiplist(...fields: Fields): EnsuredIndex {
    return this.#ensureOn(fields, { type: "skiplist", unique: true });
  }

  ensureFulltextIndex(field: string, minLength?: number): EnsuredIndex {
    return this.ensureIndex({ type: "fulltext", fields: [field], minLength });
  }

  /** Takes a `[latitude, longitude]` attribute, a GeoJSON attribute and `true`, or two attributes. */
  ensureGeoIndex(field: string, longitudeOrGeoJson?: string | boolean): EnsuredIndex {
    return this.ensureIndex({ type: "geo", ...geoLayout(field, longitudeOrGeoJson) });
  }

  ensureGeoConstraint(field: string, longitudeOrGeoJson?: string | boolean): EnsuredIndex {
    return this.ensureGeoIndex(field, longitudeOrGeoJson);
  }

  #ensureOn(args: Fields, kind: Pick<IndexOptions, "type" | "unique">): EnsuredIndex {
    const last = args.at(-1);
    const [fields, options] = isObject(last) ? [args.slice(0, -1), last as object] : [args, {}];
    return this.ensureIndex({ ...options, ...kind, fields: fields as string[] });
  }
}

export function geoLayout(field: string, second?: string | boolean): { fields: string[]; geoJson: boolean } {
  return { fields: typeof second === "string" ? [field, second] : [field], geoJson: second === true };
}
