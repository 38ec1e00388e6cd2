import { boundingCap } from "../../geometry/bounding-cap.ts";
import { isOnMap, type Location } from "../../geometry/distance.ts";
import { plainPoint } from "../../geometry/geojson.ts";
import { toLocation, toVector } from "../../geometry/vector.ts";
import type { IndexQuery } from "../../indexes/index.ts";
import { isArray, type Value } from "../../values/value.ts";
import type { GeoLookup } from "../plan/plan.ts";
import type { Compiler, Search } from "./compiler.ts";

/** Metres added to a radius, so that rounding never decides; the filter that follows is exact. */
const RADIUS_MARGIN = 0.001;

function pointOf(pair: Value): Location | undefined {
  const { 0: latitude, 1: longitude } = isArray(pair) ? pair : [];
  if (typeof latitude !== "number" || typeof longitude !== "number") return undefined;
  return { latitude, longitude };
}

export function compileGeoLookup(compiler: Compiler, lookup: GeoLookup): Search {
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
