import { isPair } from "../../../geometry/geojson.ts";
import { shapeOf } from "../../../geometry/shape-cache.ts";
import type { Shape } from "../../../geometry/shape.ts";
import { ErrorNum } from "../../../values/errors.ts";
import { isObject, type Value } from "../../../values/value.ts";
import { wrongArgument } from "../arguments.ts";
import type { FunctionContext } from "../definition.ts";

/** Warns about the first of `values` that is no number. */
export function warnNotNumbers(context: FunctionContext, values: readonly Value[]): null {
  return wrongArgument(context, "a number", values.find((value) => typeof value !== "number") ?? null);
}

/** The shape of a GeoJSON object or coordinate pair, or null after a warning. */
export function shapeArgument(context: FunctionContext, value: Value): Shape | null {
  if (!isObject(value) && !isPair(value))
    return wrongArgument(context, "GeoJSON or [longitude, latitude]", value, ErrorNum.badParameter);
  const shape = shapeOf(value);
  return shape.kind === "flaw"
    ? context.warn(ErrorNum.badParameter, `invalid GeoJSON: ${shape.reason}`)
    : shape;
}
