import { EARTH_RADIUS, sphereDistance, type Cap } from "../../../geometry/distance.ts";
import { distanceTo } from "../../../indexes/geo/distance-to.ts";
import { locatorFor } from "../../../indexes/geo/locator.ts";
import type { IndexDefinition, NearQuery } from "../../../indexes/index.ts";
import { answers } from "../../../indexes/kinds.ts";
import { ErrorNum } from "../../../values/errors.ts";
import type { Task } from "../../../values/task.ts";
import type { Value } from "../../../values/value.ts";
import type { AqlFunction } from "../definition.ts";
import { lookupFunction, type Lookup } from "./lookup.ts";

const DEFAULT_NEAR_LIMIT = 100;

function geoIndexOf(lookup: Lookup): IndexDefinition {
  return lookup.index((index) => answers(index, "near"), ErrorNum.geoIndexMissing, "a geo index");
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
  const index = geoIndexOf(lookup);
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
  const index = geoIndexOf(lookup);
  const locate = locatorFor(index);
  const query = { kind: "region", ...capAroundRectangle(latitudes, longitudes) } as const;
  return lookup.collect(index, query, Infinity, (document) => {
    const place = locate(document) as Cap;
    return isInSpan(place.latitude, latitudes) && isInSpan(place.longitude, longitudes);
  });
}

export const geoLookups: readonly AqlFunction[] = [
  lookupFunction("NEAR", [3, 5], near),
  lookupFunction("WITHIN", [4, 5], within),
  { ...lookupFunction("WITHIN_RECTANGLE", [5, 5], withinRectangle), listsDocuments: true },
];
