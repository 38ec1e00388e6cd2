import { isPair } from "../../../geometry/geojson.ts";
import { toBool } from "../../../values/casts.ts";
import { ErrorNum } from "../../../values/errors.ts";
import { isArray, type Value } from "../../../values/value.ts";
import { wrongArgument } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";

type Pair = readonly [number, number, ...Value[]];

/** The even-odd rule on a flat map. `along` is the place in a pair of the axis that the ray follows. */
function encloses(corners: readonly Pair[], point: Pair, along: 0 | 1): boolean {
  const across = along === 0 ? 1 : 0;
  let inside = false;
  let previous = corners.at(-1) as Pair;
  for (const corner of corners) {
    if (corner[across] < point[across] !== previous[across] < point[across]) {
      const share = (point[across] - corner[across]) / (previous[across] - corner[across]);
      if (corner[along] + share * (previous[along] - corner[along]) < point[along]) inside = !inside;
    }
    previous = corner;
  }
  return inside;
}

function run(context: FunctionContext, polygon: Value, second: Value, third: Value = null): Value {
  if (!isArray(polygon))
    return wrongArgument(context, "an array of corners", polygon, ErrorNum.arrayExpected);
  const point = isArray(second) ? second : [second, third];
  if (!isPair(point) || !polygon.every(isPair)) {
    return context.warn(ErrorNum.argumentTypeMismatch, "the point and each corner must be two numbers");
  }
  const isLongitudeFirst = isArray(second) && toBool(third);
  return encloses(polygon, point, isLongitudeFirst ? 0 : 1);
}

export const isInPolygon: AqlFunction = { name: "IS_IN_POLYGON", arity: [2, 3], run };
