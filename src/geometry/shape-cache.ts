import type { Value } from "../values/value.ts";
import { parseShape } from "./geojson.ts";
import type { Flaw, Shape } from "./shape.ts";

/** Stored documents would keep their shapes alive for good, so the cache starts over at this many vertices. */
const CAPACITY = 100_000;
/** One shape counts for at most this much, or a huge one would be parsed again for every row. */
const MAX_WEIGHT = CAPACITY / 10;

let shapes = new WeakMap<object, Shape | Flaw>();
let weight = 0;

/** Like `parseShape`, but a value that is used in every row of a query is parsed only once. */
export function shapeOf(value: Value): Shape | Flaw {
  if (typeof value !== "object" || value === null) return parseShape(value);
  const known = shapes.get(value);
  if (known) return known;
  const shape = parseShape(value);
  const size = shape.kind === "flaw" ? 1 : shape.vertices.length;
  if (shape.kind === "points" && size === 1) return shape;
  if (weight > CAPACITY) [shapes, weight] = [new WeakMap(), 0];
  weight += Math.min(size, MAX_WEIGHT);
  shapes.set(value, shape);
  return shape;
}
