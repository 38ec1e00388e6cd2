import type { QueryResult } from "../../aql/query-types.ts";
import type { DatabaseAccess } from "../../store/access.ts";
import { Collection } from "../../store/collection.ts";
import { requireObject } from "../../store/document-rules.ts";
import { ArangoError, badParameter, ErrorNum } from "../../values/errors.ts";
import { finish } from "../../values/task.ts";
import {
  describeValue,
  isArray,
  isObject,
  type MutableObject,
  type StoredDocument,
  type Value,
  type ValueArray,
} from "../../values/value.ts";
import type { OperationContext } from "./context.ts";
import { findIndex } from "./indexes.ts";

interface Paging {
  readonly skip?: number | null | undefined;
  /** Applied after `skip`. Default: all, but 100 for `near`. */
  readonly limit?: number | null | undefined;
  /** Reports in `extra.stats.fullCount` how many rows there are without `skip` and `limit`. */
  readonly fullCount?: boolean | undefined;
}

interface GeoChoice {
  /** The id or name of the geo index. Default: the first one. */
  readonly geo?: Value | undefined;
}

interface Centre extends GeoChoice {
  readonly latitude: Value;
  readonly longitude: Value;
  /** The attribute in which each row gets its distance in metres. */
  readonly distance?: Value | undefined;
}

type Corners = Readonly<Record<"latitude1" | "longitude1" | "latitude2" | "longitude2", Value>>;

/** A query as plain data. Past `type`, the names are those of the bodies of `/_api/simple`. */
export type SimpleQuery = Paging &
  (
    | { readonly type: "all" | "first" | "last" | "key" | "id" | "path" }
    | { readonly type: "byExample"; readonly example: Value }
    | {
        readonly type: "range";
        readonly attribute: Value;
        readonly left: Value;
        readonly right: Value;
        readonly closed?: boolean | undefined;
      }
    | ({ readonly type: "near" } & Centre)
    | ({ readonly type: "within"; readonly radius: Value } & Centre)
    | ({ readonly type: "withinRectangle" } & Corners & GeoChoice)
    | {
        readonly type: "fulltext";
        readonly attribute: Value;
        readonly query: Value;
        readonly index?: Value | undefined;
      }
  );

export interface ByExampleOptions {
  /** The most documents to change. Default: all that match. */
  readonly limit?: number | null | undefined;
  readonly waitForSync?: boolean | undefined;
}

export interface UpdateByExampleOptions extends ByExampleOptions {
  readonly keepNull?: boolean | undefined;
  readonly mergeObjects?: boolean | undefined;
}

export interface RemoveByKeysOptions {
  /** False lists the removed documents in `old`: their `_id`, `_key` and `_rev`, or with `returnOld` all. */
  readonly silent?: boolean | undefined;
  readonly returnOld?: boolean | undefined;
  readonly waitForSync?: boolean | undefined;
}

const DEFAULT_NEAR_LIMIT = 100;
const EVERY_DOCUMENT = "FOR doc IN @@collection";

const PROJECTIONS: Partial<Record<SimpleQuery["type"], string>> = {
  key: "doc._key",
  id: "doc._id",
  path: 'CONCAT("/_db/", CURRENT_DATABASE(), "/_api/document/", doc._id)',
};

export function checkCount(name: string, count: unknown): number {
  if (typeof count === "number" && count >= 0) return Math.min(Math.trunc(count), Number.MAX_SAFE_INTEGER);
  throw badParameter(`${name} must be a number of 0 or more, not ${describeValue(count)}`);
}

function checkKeys(keys: Value): ValueArray {
  if (isArray(keys)) return keys;
  throw badParameter(`keys must be an array of document keys, not ${describeValue(keys)}`);
}

/** The parts of one AQL query on one collection. All that a caller gave becomes a bind value. */
class Statement {
  readonly #context: OperationContext;
  readonly #collection: Collection;
  readonly #bindVars: MutableObject;
  #database: DatabaseAccess;
  #boundCount = 0;

  constructor(context: OperationContext, name: string) {
    this.#context = context;
    this.#database = context.database;
    this.#collection = context.database.collection(name);
    this.#bindVars = { "@collection": name };
  }

  bind(...values: (Value | undefined)[]): string {
    const names = values.map((value) => {
      const name = `value${this.#boundCount++}`;
      this.#bindVars[name] = value ?? null;
      return `@${name}`;
    });
    return names.join(", ");
  }

  attribute(path: Value): string {
    if (typeof path !== "string") {
      throw badParameter(
        `an attribute is named by a path such as "address.city", not ${describeValue(path)}`,
      );
    }
    return path.split(".").reduce((access, name) => `${access}[${this.bind(name)}]`, "doc");
  }

  /** A name with dots is a path; a nested object must be equal as a whole. */
  matching(example: Value): string {
    if (!isObject(example)) {
      throw new ArangoError(
        ErrorNum.documentTypeInvalid,
        `an example must be an object such as { name: "Ada" }, not ${describeValue(example)}`,
      );
    }
    return Object.entries(example).reduce(
      (text, [path, value]) => `${text} FILTER ${this.attribute(path)} == ${this.bind(value)}`,
      EVERY_DOCUMENT,
    );
  }

  limit({ skip, limit }: Paging): string {
    if ((skip ?? limit ?? null) === null) return "";
    return `LIMIT ${this.bind(checkCount("skip", skip ?? 0), checkCount("limit", limit ?? Infinity))}`;
  }

  /** Loops over a function such as `NEAR`. These take the first index that fits, so the others are hidden. */
  lookup(name: string, index: Value | undefined, ...args: (Value | undefined)[]): string {
    if (index !== undefined && index !== null) {
      const { database } = this.#context;
      const indexes = [findIndex(this.#collection, index)];
      const narrowed = new Collection(database, { ...this.#collection.definition, indexes });
      this.#database = {
        databaseName: database.databaseName,
        catalogVersion: database.catalogVersion,
        collection: () => narrowed,
        findCollection: () => narrowed,
        listCollections: () => [narrowed.definition],
      };
    }
    return `FOR doc IN ${name}(@@collection, ${this.bind(...args)})`;
  }

  run(text: string, fullCount = false): QueryResult {
    return finish(this.#context.queries.execute(this.#database, text, this.#bindVars, { fullCount }));
  }
}

/** The start of the query, which leaves each document in `doc`. */
function selection(statement: Statement, query: SimpleQuery): string {
  switch (query.type) {
    case "all":
    case "key":
    case "id":
    case "path":
      return EVERY_DOCUMENT;
    case "first":
    case "last": {
      const direction = query.type === "first" ? "ASC" : "DESC";
      return `${EVERY_DOCUMENT} LET written = DECODE_REV(doc._rev) SORT written.date ${direction}, written.count ${direction}`;
    }
    case "byExample":
      return statement.matching(query.example);
    case "range": {
      if (query.left === undefined || query.right === undefined) {
        throw badParameter("a range needs both a left and a right bound");
      }
      const attribute = statement.attribute(query.attribute);
      const lower = `${attribute} >= ${statement.bind(query.left)}`;
      const upper = `${attribute} ${query.closed ? "<=" : "<"} ${statement.bind(query.right)}`;
      return `${EVERY_DOCUMENT} FILTER ${lower} && ${upper} SORT ${attribute}`;
    }
    case "near": {
      const wanted =
        checkCount("skip", query.skip ?? 0) + checkCount("limit", query.limit ?? DEFAULT_NEAR_LIMIT);
      return statement.lookup("NEAR", query.geo, query.latitude, query.longitude, wanted, query.distance);
    }
    case "within":
      return statement.lookup(
        "WITHIN",
        query.geo,
        query.latitude,
        query.longitude,
        query.radius,
        query.distance,
      );
    case "withinRectangle": {
      const { latitude1, longitude1, latitude2, longitude2 } = query;
      return statement.lookup("WITHIN_RECTANGLE", query.geo, latitude1, longitude1, latitude2, longitude2);
    }
    case "fulltext":
      return statement.lookup("FULLTEXT", query.index, query.attribute, query.query);
    default:
      throw badParameter(`there is no simple query of type ${describeValue((query as SimpleQuery).type)}`);
  }
}

function simpleQuery(context: OperationContext, name: string, query: SimpleQuery): QueryResult {
  const statement = new Statement(context, name);
  const row = PROJECTIONS[query.type] ?? "doc";
  return statement.run(
    `${selection(statement, query)} ${statement.limit(query)} RETURN ${row}`,
    query.fullCount,
  );
}

function firstOf({ rows }: QueryResult): StoredDocument | null {
  return (rows[0] ?? null) as StoredDocument | null;
}

/** Without a `count` one document or null, and with it an array. */
function byWriteTime(
  type: "first" | "last",
): (context: OperationContext, name: string, count?: number | null) => Value {
  return (context, name, count) => {
    const result = simpleQuery(context, name, { type, limit: count ?? 1 });
    return typeof count === "number" ? result.rows : firstOf(result);
  };
}

/** Returns how many documents matched. */
function changeMatches(
  statement: Statement,
  example: Value,
  change: string,
  given: UpdateByExampleOptions | null = null,
): number {
  if (typeof given !== "object") throw badParameter(`options must be an object, not ${describeValue(given)}`);
  const { limit, waitForSync = false, keepNull = true, mergeObjects = true } = given ?? {};
  const options = Object.entries({ waitForSync, keepNull, mergeObjects }).map(
    ([option, value]) => `${option}: ${Boolean(value)}`,
  );
  const matches = `${statement.matching(example)} ${statement.limit({ limit })}`;
  return statement.run(`${matches} ${change} IN @@collection OPTIONS { ${options.join()} } RETURN 1`).rows
    .length;
}

function rewriteMatches(
  operation: "REPLACE" | "UPDATE",
  statement: Statement,
  example: Value,
  newValue: Value,
  options: UpdateByExampleOptions | undefined,
): number {
  const { _key, _id, _rev, ...body } = requireObject(newValue);
  return changeMatches(statement, example, `${operation} doc WITH ${statement.bind(body)}`, options);
}

function withKeys(statement: Statement, keys: Value): string {
  return `FOR key IN ${statement.bind([...new Set(checkKeys(keys))])} ${EVERY_DOCUMENT} FILTER doc._key == key`;
}

/** ArangoDB's queries by example, range, place and word. Each is written as AQL and run by the planner. */
export const simpleQueryOperations = {
  simpleQuery,
  firstDocuments: byWriteTime("first"),
  lastDocuments: byWriteTime("last"),

  anyDocument(context: OperationContext, name: string): StoredDocument | null {
    const skip = Math.floor(Math.random() * context.database.collection(name).count());
    return firstOf(simpleQuery(context, name, { type: "all", skip, limit: 1 }));
  },

  /** No match is error 404, as over HTTP, or with `graceful` null. */
  firstExample(
    context: OperationContext,
    name: string,
    example: Value,
    graceful = false,
  ): StoredDocument | null {
    const document = firstOf(simpleQuery(context, name, { type: "byExample", example, limit: 1 }));
    if (document || graceful) return document;
    const message = `no match: no document in collection "${name}" is like ${describeValue(example)}`;
    throw new ArangoError(ErrorNum.httpNotFound, message);
  },

  /** The documents that exist, each once, in the order of their keys in `keys`. */
  lookupByKeys(context: OperationContext, name: string, keys: Value): StoredDocument[] {
    const statement = new Statement(context, name);
    return statement.run(`${withKeys(statement, keys)} RETURN doc`).rows as StoredDocument[];
  },

  removeByKeys(
    context: OperationContext,
    name: string,
    keys: Value,
    options: RemoveByKeysOptions | null = null,
  ): { removed: number; ignored: number; old?: StoredDocument[] } {
    const statement = new Statement(context, name);
    const { silent, returnOld, waitForSync } = options ?? {};
    const removal = `REMOVE doc IN @@collection OPTIONS { waitForSync: ${Boolean(waitForSync)} }`;
    const row = returnOld ? "OLD" : "{ _id: OLD._id, _key: OLD._key, _rev: OLD._rev }";
    const old = statement.run(`${withKeys(statement, keys)} ${removal} RETURN ${row}`)
      .rows as StoredDocument[];
    return {
      removed: old.length,
      ignored: checkKeys(keys).length - old.length,
      ...(silent === false && { old }),
    };
  },

  removeByExample(
    context: OperationContext,
    name: string,
    example: Value,
    options?: ByExampleOptions,
  ): { deleted: number } {
    return { deleted: changeMatches(new Statement(context, name), example, "REMOVE doc", options) };
  },

  replaceByExample(
    context: OperationContext,
    name: string,
    example: Value,
    newValue: Value,
    options?: ByExampleOptions,
  ): { replaced: number } {
    return { replaced: rewriteMatches("REPLACE", new Statement(context, name), example, newValue, options) };
  },

  updateByExample(
    context: OperationContext,
    name: string,
    example: Value,
    newValue: Value,
    options?: UpdateByExampleOptions,
  ): { updated: number } {
    return { updated: rewriteMatches("UPDATE", new Statement(context, name), example, newValue, options) };
  },
};
