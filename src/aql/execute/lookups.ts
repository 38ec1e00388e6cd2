import { boundingCap } from "../../geometry/bounding-cap.ts";
import { isOnMap, type Location } from "../../geometry/distance.ts";
import { plainPoint } from "../../geometry/geojson.ts";
import { toLocation, toVector } from "../../geometry/vector.ts";
import { partFor } from "../../indexes/build-index.ts";
import type { Bound, IndexDefinition, IndexQuery } from "../../indexes/index.ts";
import { compareValues } from "../../values/compare.ts";
import { ValueSet } from "../../values/value-map.ts";
import { isArray, type Value, type ValueArray } from "../../values/value.ts";
import type { Flow } from "../flow.ts";
import type { FieldLookup, GeoLookup, Limit, Lookup } from "../plan/plan.ts";
import type { Compiler } from "./compiler.ts";
import type { IndexCursor } from "./index-cursor.ts";
import type { Run } from "./run.ts";

/** Sends the documents that a lookup finds. Undefined if only a full scan can answer. */
export type Search = (run: Run, cursor: IndexCursor) => Flow | undefined;

/** Metres added to a radius, so that rounding never decides; the filter that follows is exact. */
const RADIUS_MARGIN = 0.001;

export function compileLookup(compiler: Compiler, lookup: Lookup): Search {
  return "place" in lookup ? compileGeoLookup(compiler, lookup) : compileFieldLookup(compiler, lookup);
}

/** What has to be built for a lookup. That depends only on the kind of its queries, not on their values. */
export function indexPartOf({ index, method }: Lookup): IndexDefinition | undefined {
  if (method === "_key" || method === "_id") return undefined;
  if (method === "_from" || method === "_to")
    return partFor(index, { kind: "edge", side: method, vertex: "" });
  if (method === "equal") return partFor(index, { kind: method, values: [] });
  if (method === "range") return partFor(index, { kind: method, prefix: [], descending: false });
  return partFor(index, {
    kind: method === "region" ? method : "near",
    latitude: 0,
    longitude: 0,
    radius: 0,
  });
}

function compileBound(compiler: Compiler, limit: Limit | undefined): (run: Run) => Bound | undefined {
  if (!limit) return () => undefined;
  const value = compiler.expression(limit.value);
  return (run) => ({ value: value(run), inclusive: limit.inclusive });
}

function searchOne({ method, index }: FieldLookup, cursor: IndexCursor, value: Value): Flow {
  if (method === "equal") return cursor.scan(index, { kind: "equal", values: [value] });
  if (typeof value !== "string") return true;
  if (method === "_from" || method === "_to")
    return cursor.scan(index, { kind: "edge", side: method, vertex: value });
  const { collection } = cursor;
  const document = collection.get(method === "_key" ? value : value.slice(collection.name.length + 1));
  return !document || (method === "_id" && document._id !== value) || cursor.visit(document);
}

function compileFieldLookup(compiler: Compiler, lookup: FieldLookup): Search {
  const { method, index, prefix, descending, missesNull } = lookup;
  const values = compiler.expressions(prefix.map(({ value }) => value));
  const [only] = values;
  const hasOneField = method !== "range" && prefix.length === 1;
  if (only && hasOneField && !prefix[0]?.isList) {
    return (run, cursor) => {
      const value = only(run);
      run.stats.cursorsCreated++;
      return missesNull && value === null ? undefined : searchOne(lookup, cursor, value);
    };
  }
  const [lowerBound, upperBound] = [
    compileBound(compiler, lookup.lower),
    compileBound(compiler, lookup.upper),
  ];
  return (run, cursor) => {
    const choices = values.map((value, i) =>
      prefix[i]?.isList ? inIndexOrder(value(run), descending) : [value(run)],
    );
    if (missesNull && choices.some((list) => list.includes(null))) return undefined;
    const lower = lowerBound(run);
    const upper = upperBound(run);
    const search = (chosen: ValueArray): Flow => {
      const next = choices[chosen.length];
      if (next) return run.clock.repeat(next.length, (i) => search([...chosen, next[i] as Value]));
      run.stats.cursorsCreated++;
      if (hasOneField) return searchOne(lookup, cursor, chosen[0] ?? null);
      const query: IndexQuery =
        method === "range"
          ? { kind: "range", prefix: chosen, lower, upper, descending }
          : { kind: "equal", values: chosen };
      return cursor.scan(index, query);
    };
    return search([]);
  };
}

/** The values of an `IN` list, each once, so that no document comes twice or out of order. */
function inIndexOrder(list: Value, descending: boolean): ValueArray {
  const values = isArray(list) ? [...new ValueSet(list)].sort(compareValues) : [];
  return descending ? values.reverse() : values;
}

function pointOf(pair: Value): Location | undefined {
  const { 0: latitude, 1: longitude } = isArray(pair) ? pair : [];
  if (typeof latitude !== "number" || typeof longitude !== "number") return undefined;
  return { latitude, longitude };
}

function compileGeoLookup(compiler: Compiler, lookup: GeoLookup): Search {
  const { method, index } = lookup;
  const place = compiler.expression(lookup.place);
  const radius = lookup.radius && compiler.expression(lookup.radius);
  return (run, cursor) => {
    const value = place(run);
    const cap = method === "region" ? boundingCap(value) : undefined;
    const given = method === "nearPoint" ? pointOf(value) : (cap ?? plainPoint(value) ?? boundingCap(value));
    if (!given) return undefined;
    // DISTANCE takes any numbers, and goes on around the globe where they leave the map.
    const { latitude, longitude } = isOnMap(given.latitude, given.longitude)
      ? given
      : toLocation(toVector(given.latitude, given.longitude));
    const metres = radius?.(run);
    const reach = typeof metres === "number" ? Math.max(metres, 0) + RADIUS_MARGIN : undefined;
    const query: IndexQuery = cap
      ? { kind: "region", latitude, longitude, radius: cap.radius }
      : { kind: "near", latitude, longitude, radius: reach };
    run.stats.cursorsCreated++;
    return cursor.scan(index, query);
  };
}
