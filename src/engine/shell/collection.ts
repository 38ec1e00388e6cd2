import { ArangoError, ErrorNum } from "../../values/errors.ts";
import { exampleFromInput, fromInput } from "../../values/from-input.ts";
import { describeValue, type Value } from "../../values/value.ts";
import type { ByExampleOptions, SimpleQuery, UpdateByExampleOptions } from "../operations/simple-queries.ts";
import { exampleOf, optionsOf } from "./arguments.ts";
import { CollectionDocuments } from "./collection-documents.ts";
import { geoLayout } from "./collection-structure.ts";
import { ShellGeoQueries, ShellQuery, type RunQuery, type ShellDistanceQuery } from "./simple-query.ts";
import type { AnyData, Document, Example, IndexSelector, DocumentData, Patch } from "./types.ts";

type ExampleArguments<Data extends object> =
  [example: Example<Data>] | [path: string, value: unknown, ...pathsAndValues: unknown[]];

type ByExampleFlags = [options?: ByExampleOptions] | [waitForSync: boolean | undefined, limit?: number];
type UpdateByExampleFlags =
  [options?: UpdateByExampleOptions] | [keepNull: boolean | undefined, waitForSync?: boolean, limit?: number];

/** A collection with the methods of the ArangoDB shell. This class adds the simple queries. */
export class ShellCollection<Data extends object = AnyData> extends CollectionDocuments<Data> {
  readonly #runQuery: RunQuery = (description) => this.run("simpleQuery", description);

  all(): ShellQuery<Document<Data>> {
    return this.#query({ type: "all" });
  }

  toArray(): Document<Data>[] {
    return this.all().toArray();
  }

  /** A random document, or null if there is none. */
  any(): Document<Data> | null {
    return this.run("anyDocument") as Document<Data> | null;
  }

  /** The documents whose last write is the oldest. */
  first(): Document<Data> | null;
  first(count: number): Document<Data>[];
  first(count?: number): unknown {
    return this.run("firstDocuments", count);
  }

  /** The documents that were written last, the latest first. */
  last(): Document<Data> | null;
  last(count: number): Document<Data>[];
  last(count?: number): unknown {
    return this.run("lastDocuments", count);
  }

  /**
   * The documents that have all the example's values. A nested object must be equal as a whole.
   *
   * @example
   * db.users.byExample({ "address.city": "Lima", active: true }).limit(10).toArray();
   */
  byExample(...example: ExampleArguments<Data>): ShellQuery<Document<Data>> {
    return this.#query({ type: "byExample", example: fromInput(exampleOf(example), "example") });
  }

  firstExample(...example: ExampleArguments<Data>): Document<Data> | null {
    return this.run("firstExample", exampleFromInput(exampleOf(example)), true) as Document<Data> | null;
  }

  /** The documents with `left <= attribute < right`, in the attribute's order. */
  range(attribute: string, left: unknown, right: unknown): ShellQuery<Document<Data>> {
    return this.#range(attribute, left, right, false);
  }

  /** Like `range`, but includes `right`. */
  closedRange(attribute: string, left: unknown, right: unknown): ShellQuery<Document<Data>> {
    return this.#range(attribute, left, right, true);
  }

  /** The nearest documents: 100, unless `limit` says otherwise. */
  near(latitude: number, longitude: number): ShellDistanceQuery<Document<Data>> {
    return this.#geo().near(latitude, longitude);
  }

  /** The documents within `radius` metres, nearest first. */
  within(latitude: number, longitude: number, radius: number): ShellDistanceQuery<Document<Data>> {
    return this.#geo().within(latitude, longitude, radius);
  }

  withinRectangle(...corners: Parameters<ShellGeoQueries["withinRectangle"]>): ShellQuery<Document<Data>> {
    return this.#geo().withinRectangle(...corners);
  }

  /**
   * Chooses one of several geo indexes: by the arguments that `ensureGeoIndex` takes, or by id or name.
   *
   * @example
   * db.people.geo("work").near(48.1, 11.6).distance().limit(5).toArray();
   */
  geo(fieldOrIndex: IndexSelector, longitudeOrGeoJson?: string | boolean): ShellGeoQueries<Document<Data>> {
    const wanted = typeof fieldOrIndex === "string" ? fieldOrIndex : this.index(fieldOrIndex).id;
    const layout = geoLayout(wanted, longitudeOrGeoJson);
    const indexes = this.indexes().filter(({ type }) => type === "geo");
    const onFields = indexes.filter(({ fields }) => JSON.stringify(fields) === JSON.stringify(layout.fields));
    const index =
      onFields.find(({ geoJson }) => geoJson === layout.geoJson) ??
      (longitudeOrGeoJson === undefined
        ? (onFields[0] ?? indexes.find(({ id, name }) => id === wanted || name === wanted))
        : undefined);
    if (index) return this.#geo(index.id);
    throw new ArangoError(
      ErrorNum.geoIndexMissing,
      `collection "${this.name()}" has no geo index like ${describeValue(layout)}; create one with ensureIndex()`,
    );
  }

  /** The documents that the fulltext index on `attribute` finds for a query such as `prefix:avo,-toast`. */
  fulltext(attribute: string, query: string, index?: IndexSelector): ShellQuery<Document<Data>> {
    return this.#query({ type: "fulltext", attribute, query, index });
  }

  /** The documents that exist among those with the given keys. */
  lookupByKeys(keys: readonly string[]): { documents: Document<Data>[] } {
    return { documents: this.run("lookupByKeys", keys) as Document<Data>[] };
  }

  /** The same as `lookupByKeys`. */
  documents(keys: readonly string[]): { documents: Document<Data>[] } {
    return this.lookupByKeys(keys);
  }

  removeByKeys(keys: readonly string[]): { removed: number; ignored: number } {
    return this.run("removeByKeys", keys);
  }

  /** Returns how many documents were removed. */
  removeByExample(example: Example<Data>, ...flags: ByExampleFlags): number {
    return this.run("removeByExample", exampleFromInput(example), optionsOf(flags, "waitForSync", "limit"))
      .deleted;
  }

  replaceByExample(example: Example<Data>, data: DocumentData<Data>, ...flags: ByExampleFlags): number {
    return this.run(
      "replaceByExample",
      exampleFromInput(example),
      data,
      optionsOf(flags, "waitForSync", "limit"),
    ).replaced;
  }

  updateByExample(example: Example<Data>, patch: Patch<Data>, ...flags: UpdateByExampleFlags): number {
    return this.run(
      "updateByExample",
      exampleFromInput(example),
      patch,
      optionsOf(flags, "keepNull", "waitForSync", "limit"),
    ).updated;
  }

  /** Calls `visit` for at most `limit` documents, each of which is chosen with the given probability. */
  iterate(
    visit: (document: Document<Data>, position: number) => unknown,
    { limit = Infinity, probability = 1 }: { limit?: number; probability?: number } = {},
  ): void {
    let position = 0;
    for (const document of probability >= 1 ? this.all().limit(limit) : this.all()) {
      if (position >= limit) return;
      if (Math.random() < probability) visit(document, position++);
    }
  }

  #query(description: SimpleQuery): ShellQuery<Document<Data>> {
    return new ShellQuery(this.#runQuery, description);
  }

  #range(attribute: string, left: unknown, right: unknown, closed: boolean): ShellQuery<Document<Data>> {
    const bounds = fromInput({ left, right }, "range") as { left: Value; right: Value };
    return this.#query({ type: "range", attribute, ...bounds, closed });
  }

  #geo(indexId?: string): ShellGeoQueries<Document<Data>> {
    return new ShellGeoQueries(this.#runQuery, indexId);
  }
}
