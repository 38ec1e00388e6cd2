import { EARTH_RADIUS, sphereDistance, type Cap } from "../../geometry/distance.ts";
import { partFor } from "../../indexes/build-index.ts";
import { parseField } from "../../indexes/fields.ts";
import { distanceTo } from "../../indexes/geo/distance-to.ts";
import { locatorFor } from "../../indexes/geo/locator.ts";
import type { Bound, IndexDefinition, IndexQuery, NearQuery, RangeQuery } from "../../indexes/index.ts";
import type { CollectionAccess } from "../../store/access.ts";
import { compareValues } from "../../values/compare.ts";
import { ArangoError, badParameter, ErrorNum } from "../../values/errors.ts";
import type { Task } from "../../values/task.ts";
import {
  describeValue,
  getPath,
  isArray,
  isObject,
  type StoredDocument,
  type Value,
  type ValueObject,
} from "../../values/value.ts";
import { reserveElements, wrongArgumentError } from "./arguments.ts";
import { pausing, type AqlFunction, type FunctionContext } from "./definition.ts";

const DEFAULT_NEAR_LIMIT = 100;

/** One call of a lookup function. These end the query over a wrong argument, where others only warn. */
class Lookup {
  readonly #name: string;
  readonly #context: FunctionContext;
  readonly #collection: CollectionAccess;

  constructor(name: string, context: FunctionContext, collection: Value) {
    this.#name = name;
    this.#context = context;
    this.#collection = context.database.collection(this.string(collection, "a collection"));
  }

  string(value: Value, expected: string): string {
    if (typeof value !== "string") throw wrongArgumentError(this.#name, expected, value);
    return value;
  }

  number(value: Value, role: string): number {
    if (typeof value !== "number") throw wrongArgumentError(this.#name, `a number as the ${role}`, value);
    return value;
  }

  count(value: Value, role: string): number {
    const count = Math.trunc(this.number(value, role));
    if (count < 0) throw wrongArgumentError(this.#name, `a ${role} of 0 or more`, value);
    return count;
  }

  /** The first index that fits. `wanted` describes it for the error. */
  index(fits: (index: IndexDefinition) => boolean, errorNum: number, wanted: string): IndexDefinition {
    const index = this.#collection.indexes.find(fits);
    if (index) return index;
    const message = `${this.#name}() needs ${wanted} in collection "${this.#collection.name}"; create one with ensureIndex()`;
    throw new ArangoError(errorNum, message);
  }

  geoIndex(): IndexDefinition {
    return this.index(({ type }) => type === "geo", ErrorNum.geoIndexMissing, "a geo index");
  }

  /** Scans no further than it takes to find `limit` accepted documents. */
  *collect(
    index: IndexDefinition,
    query: IndexQuery,
    limit: number,
    accepts?: (document: StoredDocument) => boolean,
  ): Task<StoredDocument[]> {
    const found: StoredDocument[] = [];
    if (limit === 0) return found;
    yield* this.#collection.prepareIndex(partFor(index, query));
    this.#collection.scanIndex(index, query, (document) => {
      this.#context.tick();
      if (!accepts || accepts(document)) found.push(document);
      return found.length < limit;
    });
    reserveElements(this.#context, found.length);
    return found;
  }
}

function fulltext(lookup: Lookup, attribute: Value, text: Value, limit: Value = null): Task<Value> {
  const field = lookup.string(attribute, "an attribute name");
  const query = lookup.string(text, "a string as the query");
  const most = lookup.count(limit ?? 0, "limit") || Infinity;
  const index = lookup.index(
    ({ type, fields }) => type === "fulltext" && fields[0] === field,
    ErrorNum.fulltextIndexMissing,
    `a fulltext index on ${describeValue(field)}`,
  );
  return lookup.collect(index, { kind: "text", query }, most);
}

function around(lookup: Lookup, latitude: Value, longitude: Value): NearQuery {
  return {
    kind: "near",
    latitude: lookup.number(latitude, "latitude"),
    longitude: lookup.number(longitude, "longitude"),
  };
}

function* nearest(lookup: Lookup, query: NearQuery, limit: number, distanceName: Value): Task<Value> {
  const name =
    distanceName === null ? null : lookup.string(distanceName, "an attribute name for the distance");
  const index = lookup.geoIndex();
  const documents = yield* lookup.collect(index, query, limit);
  if (name === null) return documents;
  const distance = distanceTo(index, query.latitude, query.longitude);
  return documents.map((document) => ({ ...document, [name]: distance(document) ?? null }));
}

function near(
  lookup: Lookup,
  latitude: Value,
  longitude: Value,
  limit: Value = null,
  distanceName: Value = null,
): Task<Value> {
  const query = around(lookup, latitude, longitude);
  return nearest(lookup, query, lookup.count(limit ?? DEFAULT_NEAR_LIMIT, "limit"), distanceName);
}

function within(
  lookup: Lookup,
  latitude: Value,
  longitude: Value,
  radius: Value,
  distanceName: Value = null,
): Task<Value> {
  const query = { ...around(lookup, latitude, longitude), radius: lookup.number(radius, "radius") };
  return nearest(lookup, query, Infinity, distanceName);
}

/** Degrees, the lower end first. */
type Span = readonly [number, number];

function spanOf(lookup: Lookup, role: "latitude" | "longitude", from: Value, to: Value): Span {
  const most = role === "latitude" ? 90 : 180;
  const ends = [lookup.number(from, role), lookup.number(to, role)];
  return [Math.max(Math.min(...ends), -most), Math.min(Math.max(...ends), most)];
}

function capAroundRectangle([south, north]: Span, [west, east]: Span): Cap {
  const latitude = (south + north) / 2;
  const longitude = (west + east) / 2;
  // Only up to this width is a corner the farthest point from the middle.
  if (east - west > 180) return { latitude, longitude, radius: Math.PI * EARTH_RADIUS };
  const toCorners = [south, north].map((edge) => sphereDistance(latitude, longitude, edge, east));
  return { latitude, longitude, radius: Math.max(...toCorners) };
}

function isInSpan(degrees: number, [low, high]: Span): boolean {
  return degrees >= low && degrees <= high;
}

function withinRectangle(
  lookup: Lookup,
  latitude1: Value,
  longitude1: Value,
  latitude2: Value,
  longitude2: Value,
): Task<Value> {
  const latitudes = spanOf(lookup, "latitude", latitude1, latitude2);
  const longitudes = spanOf(lookup, "longitude", longitude1, longitude2);
  const index = lookup.geoIndex();
  const locate = locatorFor(index);
  const query = { kind: "region", ...capAroundRectangle(latitudes, longitudes) } as const;
  return lookup.collect(index, query, Infinity, (document) => {
    const place = locate(document) as Cap;
    return isInSpan(place.latitude, latitudes) && isInSpan(place.longitude, longitudes);
  });
}

/** The signs of `compareValues(attribute, value)` that satisfy each operator. */
const SIGNS_BY_OPERATOR = new Map<Value | undefined, readonly number[]>([
  ["==", [0]],
  ["<", [-1]],
  ["<=", [-1, 0]],
  [">", [1]],
  [">=", [0, 1]],
]);

interface Comparison extends Bound {
  readonly path: readonly string[];
  readonly signs: readonly number[];
}

function parseComparisons(field: string, list: Value | undefined): Comparison[] {
  const { path } = parseField(field);
  return (isArray(list) && list.length > 0 ? list : [null]).map((pair) => {
    const signs = isArray(pair) && pair.length === 2 && SIGNS_BY_OPERATOR.get(pair[0]);
    if (signs) return { path, signs, value: pair[1] ?? null, inclusive: signs.includes(0) };
    throw badParameter(
      `SKIPLIST() expected pairs such as [[">", 0]] for ${describeValue(field)}, ` +
        `with ==, <, <=, > or >=, but got ${describeValue(list)}`,
    );
  });
}

/** Leading equalities and the next field's bounds narrow the scan. It may still hold more than is wanted. */
function rangeFor(byField: readonly (readonly Comparison[])[]): RangeQuery {
  const prefix: Value[] = [];
  for (const comparisons of byField) {
    const equality = comparisons.find(({ signs }) => signs.every((sign) => sign === 0));
    if (!equality) {
      const [lower, upper] = [1, -1].map((side) => comparisons.find(({ signs }) => signs.includes(side)));
      return { kind: "range", prefix, lower, upper, descending: false };
    }
    prefix.push(equality.value);
  }
  return { kind: "range", prefix, descending: false };
}

function servesCondition({ type, fields }: IndexDefinition, condition: ValueObject): boolean {
  if (type !== "skiplist" && type !== "persistent") return false;
  if (fields.some((field) => parseField(field).elementPath)) return false;
  // An object moves names such as "1" to its front, so the fields are put through one too.
  const names = Object.keys(Object.fromEntries(fields.map((field) => [field, null])));
  return compareValues(names, Object.keys(condition)) === 0;
}

function* skiplist(lookup: Lookup, condition: Value, skip: Value = null, limit: Value = null): Task<Value> {
  if (!isObject(condition)) throw wrongArgumentError("SKIPLIST", "an object as the condition", condition);
  const start = lookup.count(skip ?? 0, "skip");
  const end = limit === null ? Infinity : start + lookup.count(limit, "limit");
  const index = lookup.index(
    (candidate) => servesCondition(candidate, condition),
    ErrorNum.noIndex,
    `a skiplist or persistent index on exactly ${describeValue(Object.keys(condition))}`,
  );
  const byField = index.fields.map((field) => parseComparisons(field, condition[field]));
  const comparisons = byField.flat();
  const matches = (document: StoredDocument): boolean =>
    comparisons.every(({ path, signs, value }) =>
      signs.includes(Math.sign(compareValues(getPath(document, path), value))),
    );
  return (yield* lookup.collect(index, rangeFor(byField), end, matches)).slice(start);
}

function lookupFunction(
  name: string,
  arity: AqlFunction["arity"],
  find: (lookup: Lookup, ...args: Value[]) => Task<Value>,
): AqlFunction {
  const calls = pausing((context, collection, ...args) =>
    find(new Lookup(name, context, collection), ...args),
  );
  return { name, arity, purity: "reads", collectionArguments: [0], ...calls };
}

/** Functions that read documents straight from an index, and fail without one. */
export const indexLookupFunctions: readonly AqlFunction[] = [
  { ...lookupFunction("FULLTEXT", [3, 4], fulltext), listsDocuments: true },
  lookupFunction("NEAR", [3, 5], near),
  lookupFunction("WITHIN", [4, 5], within),
  { ...lookupFunction("WITHIN_RECTANGLE", [5, 5], withinRectangle), listsDocuments: true },
  { ...lookupFunction("SKIPLIST", [2, 4], skiplist), listsDocuments: true },
];
