import { isPair } from "../../../geometry/geojson.ts";
import { shapeOf } from "../../../geometry/shape-cache.ts";
import type { Shape } from "../../../geometry/shape.ts";
import { ErrorNum } from "../../../values/errors.ts";
import { describeValue, isObject, type Value } from "../../../values/value.ts";
import type { FunctionContext } from "../definition.ts";

export function warnExpected(context: FunctionContext, expected: string, value: Value | undefined): null {
  return context.warn(ErrorNum.argumentTypeMismatch, `expected ${expected}, but got ${describeValue(value)}`);
}

/** Warns about the first of `values` that is no number. */
export function warnNotNumbers(context: FunctionContext, values: readonly (Value | undefined)[]): null {
  return warnExpected(
    context,
    "a number",
    values.find((value) => typeof value !== "number"),
  );
}

/** The shape of a GeoJSON object or coordinate pair, or null after a warning. */
export function shapeArgument(context: FunctionContext, value: Value): Shape | null {
  if (!isObject(value) && !isPair(value))
    return warnExpected(context, "GeoJSON or [longitude, latitude]", value);
  const shape = shapeOf(value);
  return shape.kind === "flaw"
    ? context.warn(ErrorNum.badParameter, `invalid GeoJSON: ${shape.reason}`)
    : shape;
}
