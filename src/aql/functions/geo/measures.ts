import { sphereDistance, type Location } from "../../../geometry/distance.ts";
import { areaOn, distanceOn, type Ellipsoid } from "../../../geometry/ellipsoid.ts";
import { plainPoint } from "../../../geometry/geojson.ts";
import { finiteOrNull } from "../../../values/casts.ts";
import { ErrorNum } from "../../../values/errors.ts";
import { describeValue, type Value } from "../../../values/value.ts";
import { wrongArgument } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { shapeArgument, warnNotNumbers } from "./arguments.ts";

function ellipsoidArgument(context: FunctionContext, name: Value): Ellipsoid {
  if (name === "wgs84") return name;
  if (name !== null && name !== "sphere") {
    context.warn(
      ErrorNum.badParameter,
      `${describeValue(name)} is neither "sphere" nor "wgs84"; the sphere is used`,
    );
  }
  return "sphere";
}

function centroidArgument(context: FunctionContext, value: Value): Location | undefined {
  return plainPoint(value) ?? shapeArgument(context, value)?.centroid;
}

function distance(
  context: FunctionContext,
  latitude1: Value,
  longitude1: Value,
  latitude2: Value,
  longitude2: Value,
): Value {
  if (
    typeof latitude1 !== "number" ||
    typeof longitude1 !== "number" ||
    typeof latitude2 !== "number" ||
    typeof longitude2 !== "number"
  ) {
    return warnNotNumbers(context, [latitude1, longitude1, latitude2, longitude2]);
  }
  return finiteOrNull(sphereDistance(latitude1, longitude1, latitude2, longitude2));
}

function geoDistance(context: FunctionContext, a: Value, b: Value, ellipsoid: Value = null): number | null {
  const from = centroidArgument(context, a);
  const to = from && centroidArgument(context, b);
  return from && to ? distanceOn(ellipsoidArgument(context, ellipsoid), from, to) : null;
}

function geoInRange(
  context: FunctionContext,
  a: Value,
  b: Value,
  low: Value,
  high: Value,
  includeLow: Value = true,
  includeHigh: Value = true,
): Value {
  if (typeof low !== "number" || typeof high !== "number") return warnNotNumbers(context, [low, high]);
  if (typeof includeLow !== "boolean") return wrongArgument(context, "a boolean for includeLow", includeLow);
  if (typeof includeHigh !== "boolean")
    return wrongArgument(context, "a boolean for includeHigh", includeHigh);
  const metres = geoDistance(context, a, b);
  if (metres === null) return null;
  return (includeLow ? metres >= low : metres > low) && (includeHigh ? metres <= high : metres < high);
}

function geoArea(context: FunctionContext, value: Value, ellipsoid: Value = null): Value {
  const shape = shapeArgument(context, value);
  if (!shape) return null;
  return shape.kind === "area" ? areaOn(ellipsoidArgument(context, ellipsoid), shape) : 0;
}

export const measureFunctions: readonly AqlFunction[] = [
  { name: "DISTANCE", arity: [4, 4], run: distance },
  { name: "GEO_DISTANCE", arity: [2, 3], run: geoDistance },
  { name: "GEO_IN_RANGE", arity: [4, 6], run: geoInRange },
  { name: "GEO_AREA", arity: [1, 2], run: geoArea },
];
