import { contains, equals, intersects } from "../../../geometry/relations.ts";
import type { Shape } from "../../../geometry/shape.ts";
import { ErrorNum } from "../../../values/errors.ts";
import { isObject, type Value } from "../../../values/value.ts";
import { wrongArgument } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { shapeArgument } from "./arguments.ts";

function relation(
  name: string,
  test: (a: Shape, b: Shape, context: FunctionContext) => Value,
  { takesPair } = { takesPair: true },
): AqlFunction {
  const run = (context: FunctionContext, first: Value, second: Value): Value => {
    if (!isObject(first)) return wrongArgument(context, "a GeoJSON object as the first argument", first);
    if (!takesPair && !isObject(second))
      return wrongArgument(context, "a GeoJSON object as the second argument", second);
    const a = shapeArgument(context, first);
    const b = a && shapeArgument(context, second);
    return a && b && test(a, b, context);
  };
  return { name, arity: [2, 2], run };
}

function containsIfArea(a: Shape, b: Shape, context: FunctionContext): Value {
  if (a.kind === "area") return contains(a, b);
  return context.warn(ErrorNum.argumentTypeMismatch, "the first argument must be a Polygon or MultiPolygon");
}

export const relationFunctions: readonly AqlFunction[] = [
  relation("GEO_CONTAINS", containsIfArea),
  relation("GEO_INTERSECTS", intersects),
  relation("GEO_EQUALS", equals, { takesPair: false }),
];
