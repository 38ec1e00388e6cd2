import type {
  ByExampleOptions,
  RemoveByKeysOptions,
  SimpleQuery,
  UpdateByExampleOptions,
} from "../engine/operations/simple-queries.ts";
import type { HandleArguments, MethodArguments } from "../session/method-types.ts";
import type { MethodName } from "../session/methods.ts";
import { exampleFromInput } from "../values/from-input.ts";
import type { CallOptions, Connection } from "./connection.ts";
import { BatchCursor, type Cursor, type QueryOptions } from "./cursor.ts";
import type { Document, DocumentData, IndexSelector, Patch, Typed } from "./types.ts";

export interface SimpleQueryOptions extends Pick<
  QueryOptions,
  "batchSize" | "ttl" | "stream" | "fullCount" | "signal"
> {
  readonly skip?: number;
  /** Applied after `skip`. */
  readonly limit?: number;
}

interface GeoOptions extends SimpleQueryOptions {
  /** The geo index to use. Default: the first one. */
  readonly geo?: IndexSelector;
}

interface DistanceOptions<Name extends string> extends GeoOptions {
  /** The attribute in which each row gets its distance in metres. */
  readonly distance?: Name;
}

/** Attributes, or dotted paths, with the values that they must have. Null also matches a missing attribute. */
type Example<Data extends object> = {
  readonly [Name in keyof Document<Data>]?: Document<Data>[Name] | null;
} & {
  readonly [path: `${string}.${string}`]: unknown;
};

type Found<Data extends object, Distance extends string = never> = Promise<
  Cursor<Document<Data> & Record<Distance, number>>
>;

/** The simple queries of a collection, in the shapes that arangojs had for them up to version 7. */
export abstract class SimpleQueries<Data extends object, Input extends object> {
  abstract readonly name: string;
  readonly #connection: Connection;

  constructor(connection: Connection) {
    this.#connection = connection;
  }

  all(options?: SimpleQueryOptions): Found<Data> {
    return this.#find("all", { ...options });
  }

  /** The ids, keys or HTTP paths of all documents. */
  list(type: "id" | "key" | "path" = "id"): Promise<Cursor<string>> {
    return this.#find(type);
  }

  /** A random document, or null if there is none. */
  any(): Promise<Document<Data> | null> {
    return this.call("anyDocument");
  }

  /** The documents whose last write is the oldest. */
  first(): Promise<Document<Data> | null>;
  first(count: number): Promise<Document<Data>[]>;
  first(count?: number): Promise<unknown> {
    return this.call("firstDocuments", count);
  }

  /** The documents that were written last, the latest first. */
  last(): Promise<Document<Data> | null>;
  last(count: number): Promise<Document<Data>[]>;
  last(count?: number): Promise<unknown> {
    return this.call("lastDocuments", count);
  }

  /**
   * The documents that have all the example's values. A nested object must be equal as a whole.
   *
   * @example
   * const cursor = await users.byExample({ "address.city": "Lima" }, { limit: 10 });
   */
  byExample(example: Example<Data>, options?: SimpleQueryOptions): Found<Data> {
    return this.#find("byExample", { ...options, example });
  }

  /** Rejects with error 404 if no document matches. */
  async firstExample(example: Example<Data>): Promise<Document<Data>> {
    return this.call("firstExample", exampleFromInput(example)) as Promise<Document<Data>>;
  }

  /** The documents with `left <= attribute < right`, in the attribute's order. */
  range(
    attribute: string,
    left: unknown,
    right: unknown,
    options?: SimpleQueryOptions & { closed?: boolean },
  ): Found<Data> {
    return this.#find("range", { ...options, attribute, left, right });
  }

  /** Like `range`, but includes `right`. */
  closedRange(attribute: string, left: unknown, right: unknown, options?: SimpleQueryOptions): Found<Data> {
    return this.range(attribute, left, right, { ...options, closed: true });
  }

  /** The nearest documents: 100, unless `limit` says otherwise. */
  near<Name extends string = never>(
    latitude: number,
    longitude: number,
    options?: DistanceOptions<Name>,
  ): Found<Data, Name> {
    return this.#find("near", { ...options, latitude, longitude });
  }

  /** The documents within `radius` metres, nearest first. */
  within<Name extends string = never>(
    latitude: number,
    longitude: number,
    radius: number,
    options?: DistanceOptions<Name>,
  ): Found<Data, Name> {
    return this.#find("within", { ...options, latitude, longitude, radius });
  }

  withinRectangle(
    latitude1: number,
    longitude1: number,
    latitude2: number,
    longitude2: number,
    options?: GeoOptions,
  ): Found<Data> {
    return this.#find("withinRectangle", { ...options, latitude1, longitude1, latitude2, longitude2 });
  }

  /** The documents that the fulltext index on `attribute` finds for a query such as `prefix:avo,-toast`. */
  fulltext(
    attribute: string,
    query: string,
    options?: SimpleQueryOptions & { index?: IndexSelector },
  ): Found<Data> {
    return this.#find("fulltext", { ...options, attribute, query });
  }

  /** The documents that exist among those with the given keys. */
  lookupByKeys(keys: readonly string[]): Promise<Document<Data>[]> {
    return this.call("lookupByKeys", keys);
  }

  removeByKeys(
    keys: readonly string[],
    options?: RemoveByKeysOptions,
  ): Promise<{ removed: number; ignored: number; old?: Document<Partial<Data>>[] }> {
    return this.call("removeByKeys", keys, options);
  }

  async removeByExample(example: Example<Data>, options?: ByExampleOptions): Promise<{ deleted: number }> {
    return this.call("removeByExample", exampleFromInput(example), options);
  }

  async replaceByExample(
    example: Example<Data>,
    data: DocumentData<Input>,
    options?: ByExampleOptions,
  ): Promise<{ replaced: number }> {
    return this.call("replaceByExample", exampleFromInput(example), data, options);
  }

  async updateByExample(
    example: Example<Data>,
    patch: Patch<DocumentData<Input>>,
    options?: UpdateByExampleOptions,
  ): Promise<{ updated: number }> {
    return this.call("updateByExample", exampleFromInput(example), patch, options);
  }

  protected call<Name extends MethodName>(
    method: Name,
    ...args: HandleArguments<Name>
  ): Typed<Name, Document<Data>> {
    return this.callWith({}, method, ...args);
  }

  protected callWith<Name extends MethodName>(
    options: CallOptions,
    method: Name,
    ...args: HandleArguments<Name>
  ): Typed<Name, Document<Data>> {
    const named = [this.name, ...args] as MethodArguments<Name>;
    return this.#connection.callWith(options, method, ...named) as Typed<Name, Document<Data>>;
  }

  async #find<Row>(
    type: SimpleQuery["type"],
    options?: QueryOptions & Record<string, unknown>,
  ): Promise<Cursor<Row>> {
    const { signal, ...query } = { ...options, type };
    const first = await this.#connection.callWith(
      { signal },
      "openSimpleCursor",
      this.name,
      query as SimpleQuery,
    );
    return new BatchCursor<Row>(this.#connection, first, options).items;
  }
}
