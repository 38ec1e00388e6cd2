import fc from "fast-check";
import type { ValueObject } from "../../src/values/value.ts";

export type Position = [longitude: number, latitude: number];

export const point = (coordinates: number[]): ValueObject => ({ type: "Point", coordinates });
export const points = (...coordinates: Position[]): ValueObject => ({ type: "MultiPoint", coordinates });
export const line = (...coordinates: Position[]): ValueObject => ({ type: "LineString", coordinates });
export const lines = (...coordinates: Position[][]): ValueObject => ({
  type: "MultiLineString",
  coordinates,
});
export const polygon = (...coordinates: Position[][]): ValueObject => ({ type: "Polygon", coordinates });
export const polygons = (...coordinates: Position[][][]): ValueObject => ({
  type: "MultiPolygon",
  coordinates,
});

export function closed(...corners: Position[]): Position[] {
  return [...corners, corners[0]!];
}

/** A counterclockwise ring. */
export function box(west: number, south: number, east: number, north: number): Position[] {
  return closed([west, south], [east, south], [east, north], [west, north]);
}

/** The place reached by going `angle` degrees of arc in the direction `bearing`. */
export function travel([longitude, latitude]: Position, bearing: number, angle: number): Position {
  const { sin, cos, atan2, hypot, PI } = Math;
  const [from, course, arc] = [latitude, bearing, angle].map((degrees) => (degrees * PI) / 180) as [
    number,
    number,
    number,
  ];
  const x = cos(from) * cos(arc) - sin(from) * sin(arc) * cos(course);
  const y = sin(arc) * sin(course);
  const z = sin(from) * cos(arc) + cos(from) * sin(arc) * cos(course);
  return [((longitude + (atan2(y, x) * 180) / PI + 540) % 360) - 180, (atan2(z, hypot(x, y)) * 180) / PI];
}

const thousandths = (limit: number): fc.Arbitrary<number> =>
  fc.noBias(fc.integer({ min: -limit * 1000, max: limit * 1000 })).map((n) => n / 1000);

/** Anywhere, but often at a pole, on the equator or at the antimeridian. */
export const positions: fc.Arbitrary<Position> = fc.tuple(
  fc.oneof(thousandths(180), fc.constantFrom(-180, -179.999, 0, 179.999, 180)),
  fc.oneof(thousandths(90), fc.constantFrom(-90, -89.999, 0, 89.999, 90)),
);

/** Simple rings of any size and either direction, that wind once around `centre`. */
export function ringsAround(centre: Position, size: number): fc.Arbitrary<Position[]> {
  const spokes = fc.array(fc.noBias(fc.integer({ min: 200, max: 1000 })), { minLength: 3, maxLength: 12 });
  return fc.tuple(spokes, fc.noBias(fc.nat(359)), fc.nat(3)).map(([lengths, start, direction]) => {
    const corners = lengths.map((length, i) =>
      travel(centre, start - (360 * i) / lengths.length, (size * length) / 1000),
    );
    return closed(...(direction === 3 ? corners.toReversed() : corners));
  });
}

export const sizes = fc.constantFrom(0.001, 1, 30, 85);
export const rings = fc.tuple(positions, sizes).chain(([centre, size]) => ringsAround(centre, size));
