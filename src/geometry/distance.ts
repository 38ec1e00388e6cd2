/** The Earth's volumetric mean radius in metres, as in ArangoDB. */
export const EARTH_RADIUS = 6_371_000;
export const RADIANS_PER_DEGREE = Math.PI / 180;

/** A place on Earth, in degrees. */
export interface Location {
  readonly latitude: number;
  readonly longitude: number;
}

/** All places within `radius` metres of a centre. */
export interface Cap extends Location {
  readonly radius: number;
}

export function isOnMap(latitude: number, longitude: number): boolean {
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
}

export function haversine(degrees: number): number {
  const sine = Math.sin((degrees * RADIANS_PER_DEGREE) / 2);
  return sine * sine;
}

/** The length of the arc whose angle has this haversine. */
export function metresOfHaversine(value: number): number {
  return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(Math.min(Math.max(value, 0), 1)));
}

/**
 * Metres along the great circle. Functions and indexes all measure with this, and swapping the two
 * places changes no bit of the result, so an index yields exactly the order of a sort.
 */
export function sphereDistance(
  latitude1: number,
  longitude1: number,
  latitude2: number,
  longitude2: number,
): number {
  const narrowing = Math.cos(latitude1 * RADIANS_PER_DEGREE) * Math.cos(latitude2 * RADIANS_PER_DEGREE);
  return metresOfHaversine(haversine(latitude2 - latitude1) + narrowing * haversine(longitude2 - longitude1));
}
