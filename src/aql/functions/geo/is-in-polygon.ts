import { holdsPoint } from "../../../geometry/boundary.ts";
import { EARTH_RADIUS } from "../../../geometry/distance.ts";
import { areaOn } from "../../../geometry/ellipsoid.ts";
import { isPair, parseShape, vertexOf, type Position } from "../../../geometry/geojson.ts";
import type { Area, Flaw } from "../../../geometry/shape.ts";
import { toBool } from "../../../values/casts.ts";
import { ErrorNum } from "../../../values/errors.ts";
import { isArray, type Value, type ValueArray } from "../../../values/value.ts";
import { wrongArgument } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";

const HEMISPHERE = 2 * Math.PI * EARTH_RADIUS ** 2;

/** A query mostly tests many points against one polygon. */
let latest: { corners: ValueArray; isLongitudeFirst: boolean; area: Area | Flaw } | undefined;

function toPosition([first, second]: Position, isLongitudeFirst: boolean): Position {
  return isLongitudeFirst ? [first, second] : [second, first];
}

/** Unlike a GeoJSON ring, this one need not be closed, and may run either way around the smaller side. */
function smallerSide(ring: readonly Position[]): Area | Flaw {
  const leftOf = (positions: readonly Position[]): Area | Flaw =>
    parseShape({ type: "Polygon", coordinates: [[...positions, ...positions.slice(0, 1)]] }) as Area | Flaw;
  const left = leftOf(ring);
  return left.kind === "area" && areaOn("sphere", left) > HEMISPHERE ? leftOf(ring.toReversed()) : left;
}

function run(context: FunctionContext, corners: Value, second: Value, third: Value = null): Value {
  if (!isArray(corners))
    return wrongArgument(context, "an array of corners", corners, ErrorNum.arrayExpected);
  const point = isArray(second) ? second : [second, third];
  if (!isPair(point) || !corners.every(isPair)) {
    return context.warn(ErrorNum.argumentTypeMismatch, "the point and each corner must be two numbers");
  }
  const isLongitudeFirst = isArray(second) && toBool(third);
  if (latest?.corners !== corners || latest.isLongitudeFirst !== isLongitudeFirst) {
    const area = smallerSide(corners.map((corner) => toPosition(corner, isLongitudeFirst)));
    latest = { corners, isLongitudeFirst, area };
  }
  const { area } = latest;
  if (area.kind === "flaw") return context.warn(ErrorNum.badParameter, `invalid polygon: ${area.reason}`);
  return holdsPoint(area, vertexOf(toPosition(point, isLongitudeFirst)));
}

export const isInPolygon: AqlFunction = { name: "IS_IN_POLYGON", arity: [2, 3], run };
