import { findNestingFlaw, isPair } from "../../../geometry/geojson.ts";
import { ErrorNum } from "../../../values/errors.ts";
import { describeValue, isArray, type Value, type ValueArray } from "../../../values/value.ts";
import { wrongArgument } from "../arguments.ts";
import type { AqlFunction, FunctionContext } from "../definition.ts";
import { shapeArgument, warnNotNumbers } from "./arguments.ts";

/** For each level of arrays around the positions, from the outside in: what it lists, and how many at least. */
type Levels = readonly (readonly [fewest: number, members: string])[];

const LINE: Levels = [[2, "positions"]];
const POLYGON: Levels = [
  [1, "ring"],
  [4, "positions in a ring"],
];

function geoPoint(context: FunctionContext, ...coordinates: Value[]): Value {
  const isValid = coordinates.every((coordinate) => typeof coordinate === "number");
  return isValid ? { type: "Point", coordinates } : warnNotNumbers(context, coordinates);
}

/** Says how `coordinates` differ from what `levels` ask for, if they do. */
function describeMismatch(coordinates: ValueArray, levels: Levels): string | undefined {
  const found = findNestingFlaw(coordinates, levels.length);
  if (found) return found.reason;
  let lists: readonly ValueArray[] = [coordinates];
  for (const [fewest, members] of levels) {
    const short = lists.find((list) => list.length < fewest);
    if (short) return `expected at least ${fewest} ${members}, but got ${describeValue(short)}`;
    lists = lists.flat() as ValueArray[];
  }
  return undefined;
}

function constructorOf(type: string, levels: Levels): AqlFunction {
  const run = (context: FunctionContext, given: Value): Value => {
    if (!isArray(given)) return wrongArgument(context, "an array", given, ErrorNum.arrayExpected);
    const isBareRing = type === "Polygon" && isPair(given[0] ?? null);
    const geometry = { type, coordinates: isBareRing ? [given] : given };
    const mismatch = describeMismatch(geometry.coordinates, levels);
    if (mismatch !== undefined) return context.warn(ErrorNum.argumentTypeMismatch, mismatch);
    return type.endsWith("Polygon") && !shapeArgument(context, geometry) ? null : geometry;
  };
  return { name: `GEO_${type.toUpperCase()}`, arity: [1, 1], run };
}

export const constructorFunctions: readonly AqlFunction[] = [
  { name: "GEO_POINT", arity: [2, 3], run: geoPoint },
  constructorOf("MultiPoint", LINE),
  constructorOf("LineString", LINE),
  constructorOf("MultiLineString", [[2, "lines"], ...LINE]),
  constructorOf("Polygon", POLYGON),
  constructorOf("MultiPolygon", [[2, "polygons"], ...POLYGON]),
];
