import { sphereDistance } from "../../geometry/distance.ts";
import type { Value } from "../../values/value.ts";
import type { IndexDefinition } from "../index.ts";
import { locatorFor } from "./locator.ts";

/** Measures the metres by which a `near` scan orders. Gives undefined for a document that the index leaves out. */
export function distanceTo(
  definition: IndexDefinition,
  latitude: number,
  longitude: number,
): (document: Value) => number | undefined {
  const locate = locatorFor(definition);
  return (document) => {
    const place = locate(document);
    return place && sphereDistance(latitude, longitude, place.latitude, place.longitude);
  };
}
