import type { Value } from "../values/value.ts";
import { holdsPoint } from "./boundary.ts";
import { EARTH_RADIUS, type Cap } from "./distance.ts";
import { shapeOf } from "./shape-cache.ts";
import type { Shape } from "./shape.ts";
import { angleBetween, scale, toVector } from "./vector.ts";

/** Metres added to a radius, to cover rounding. */
const MARGIN = 0.001;
/** Up to almost a hemisphere, a cap that holds the ends of an edge holds all of it. */
const MAX_CONVEX_ANGLE = 1.57;

/** A cap around the shape's centroid that holds all of the shape. */
export function capAround(shape: Shape): Cap {
  const { latitude, longitude } = shape.centroid;
  const centre = toVector(latitude, longitude);
  const angle = shape.vertices.reduce((widest, vertex) => Math.max(widest, angleBetween(centre, vertex)), 0);
  const isGlobal =
    angle > MAX_CONVEX_ANGLE || (shape.kind === "area" && holdsPoint(shape, scale(centre, -1)));
  return { latitude, longitude, radius: (isGlobal ? Math.PI : angle) * EARTH_RADIUS + MARGIN };
}

/** A cap that holds a GeoJSON geometry or `[longitude, latitude]` pair, if the value is a valid one. */
export function boundingCap(value: Value): Cap | undefined {
  const shape = shapeOf(value);
  return shape.kind === "flaw" ? undefined : capAround(shape);
}
