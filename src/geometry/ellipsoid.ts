import geographiclib from "geographiclib-geodesic";
import { EARTH_RADIUS, sphereDistance, type Location } from "./distance.ts";
import type { Area } from "./shape.ts";
import { toLocation } from "./vector.ts";

export type Ellipsoid = "sphere" | "wgs84";

const { Geodesic, WGS84, DISTANCE } = geographiclib.Geodesic;

const MODELS = {
  sphere: { geodesic: new Geodesic(EARTH_RADIUS, 0), surface: 4 * Math.PI * EARTH_RADIUS ** 2 },
  wgs84: { geodesic: WGS84, surface: 510_065_621_724_088.4 },
};

/** Square metres below which rounding may have given a sum of areas the wrong sign. */
const UNCERTAIN_AREA = 1;

export function distanceOn(ellipsoid: Ellipsoid, a: Location, b: Location): number {
  if (ellipsoid === "sphere") return sphereDistance(a.latitude, a.longitude, b.latitude, b.longitude);
  return WGS84.Inverse(a.latitude, a.longitude, b.latitude, b.longitude, DISTANCE).s12 as number;
}

/** The area in square metres. */
export function areaOn(ellipsoid: Ellipsoid, area: Area): number {
  const { geodesic, surface } = MODELS[ellipsoid];
  let sum = 0;
  for (const edges of area.chains) {
    const ring = geodesic.Polygon(false);
    for (const { from } of edges) {
      const { latitude, longitude } = toLocation(from);
      ring.AddPoint(latitude, longitude);
    }
    sum += ring.Compute(false, true).area as number;
  }
  // Signed areas add up to the true one, give or take whole surfaces of the Earth.
  const rest = sum - Math.round(sum / surface) * surface;
  if (Math.abs(rest) > UNCERTAIN_AREA) return rest < 0 ? surface + rest : rest;
  // The area is next to nothing or next to everything, so almost any point tells which.
  return area.holdsOrigin ? surface - Math.abs(rest) : Math.abs(rest);
}
