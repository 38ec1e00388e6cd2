import { capAround } from "../../geometry/bounding-cap.ts";
import { isOnMap, type Cap } from "../../geometry/distance.ts";
import { isPair, parseShape, plainPoint } from "../../geometry/geojson.ts";
import { getPath, type Value } from "../../values/value.ts";
import { parseField } from "../fields.ts";
import type { IndexDefinition } from "../index.ts";

/** Gives a document's point or centroid and how far its shape reaches, if its coordinates are valid. */
export type Locator = (document: Value) => Cap | undefined;

function locatePoint(latitude: Value, longitude: Value): Cap | undefined {
  const isValid =
    typeof latitude === "number" && typeof longitude === "number" && isOnMap(latitude, longitude);
  return isValid ? { latitude, longitude, radius: 0 } : undefined;
}

function locatePair(value: Value): Cap | undefined {
  return isPair(value) ? locatePoint(value[0], value[1]) : undefined;
}

function locateGeoJson(value: Value): Cap | undefined {
  const point = plainPoint(value);
  if (point) return locatePoint(point.latitude, point.longitude);
  const shape = parseShape(value);
  return shape.kind !== "flaw" && shape.onMap ? capAround(shape) : undefined;
}

export function locatorFor({ fields, geoJson }: IndexDefinition): Locator {
  const [first = [], second] = fields.map((field) => parseField(field).path);
  if (second) return (document) => locatePoint(getPath(document, first), getPath(document, second));
  const locate = geoJson ? locateGeoJson : locatePair;
  return (document) => locate(getPath(document, first));
}
