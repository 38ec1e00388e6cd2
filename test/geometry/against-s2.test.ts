import fc from "fast-check";
import { s2 } from "s2js";
import { describe, expect, it } from "vitest";
import { boundingCap } from "../../src/geometry/bounding-cap.ts";
import { EARTH_RADIUS, sphereDistance } from "../../src/geometry/distance.ts";
import { areaOn } from "../../src/geometry/ellipsoid.ts";
import { parseShape } from "../../src/geometry/geojson.ts";
import { contains, intersects } from "../../src/geometry/relations.ts";
import type { Area, Shape } from "../../src/geometry/shape.ts";
import { chord, normalize, toVector } from "../../src/geometry/vector.ts";
import {
  box,
  point,
  polygon,
  positions,
  rings,
  ringsAround,
  sizes,
  travel,
  type Position,
} from "./shapes.ts";

const options = { seed: 3, numRuns: 200 };

function areaOf(ring: Position[]): Area {
  const shape = parseShape(polygon(ring));
  if (shape.kind !== "area") throw new Error(`not an area: ${JSON.stringify(shape)}`);
  return shape;
}

function s2Point([longitude, latitude]: Position): s2.Point {
  const { x, y, z } = toVector(latitude, longitude);
  return new s2.Point(x, y, z);
}

const s2Loop = (ring: Position[]): s2.Loop => new s2.Loop(ring.slice(1).map(s2Point));
const holds = (area: Area, position: Position): boolean =>
  contains(area, parseShape(point(position)) as Shape);

describe("geometry agrees with the S2 library", () => {
  it("on which points and vertices a ring holds", () => {
    const property = fc.property(rings, fc.array(positions), (ring, others) => {
      const [area, loop] = [areaOf(ring), s2Loop(ring)];
      const nearby = ring.map((vertex, i) => travel(vertex, i * 77, 0.0001));
      for (const position of [...ring, ...nearby, ...others]) {
        expect(holds(area, position)).toBe(loop.bruteForceContainsPoint(s2Point(position)));
      }
    });
    fc.assert(property, options);
  });

  it("on points exactly on the equator or the prime meridian, where edges run", () => {
    for (const ring of [box(0, 0, 4, 4), box(-4, 0, 0, 4), box(-4, -4, 0, 0), box(0, -4, 4, 0)]) {
      for (let step = -5; step <= 5; step++) {
        for (const position of [
          [step, 0],
          [0, step],
        ] as Position[]) {
          expect(holds(areaOf(ring), position)).toBe(s2Loop(ring).bruteForceContainsPoint(s2Point(position)));
        }
      }
    }
  });

  it("on whether rings contain or intersect each other", () => {
    const pairs = fc
      .tuple(positions, sizes, fc.nat(359), fc.constantFrom(0, 0.3, 1.5), fc.constantFrom(0.1, 1))
      .chain(([centre, size, bearing, offset, ratio]) =>
        fc.tuple(
          ringsAround(centre, size),
          ringsAround(travel(centre, bearing, size * offset + size / 97), size * ratio),
        ),
      );
    const outcomes = new Set<string>();
    const property = fc.property(pairs, ([a, b]) => {
      const outcome = [contains(areaOf(a), areaOf(b)), intersects(areaOf(a), areaOf(b))];
      // Built from primitives, since `Loop.contains` of s2js errs for rings larger than a hemisphere.
      const cross = new s2.Polyline(a.map(s2Point)).intersects(new s2.Polyline(b.map(s2Point)));
      const aHoldsB = s2Loop(a).bruteForceContainsPoint(s2Point(b[0]!));
      const bHoldsA = s2Loop(b).bruteForceContainsPoint(s2Point(a[0]!));
      expect(outcome).toEqual([!cross && aHoldsB && !bHoldsA, cross || aHoldsB || bHoldsA]);
      outcomes.add(outcome.join());
    });
    fc.assert(property, options);
    expect(outcomes.size).toBe(3);
  });

  it("on areas and centroids", () => {
    const property = fc.property(rings, (ring) => {
      const [area, loop] = [areaOf(ring), s2Loop(ring)];
      expect(areaOn("sphere", area) / (loop.area() * EARTH_RADIUS ** 2)).toBeCloseTo(1, 5);
      const centroid = toVector(area.centroid.latitude, area.centroid.longitude);
      expect(chord(centroid, normalize(loop.centroid()))).toBeLessThan(1e-8);
    });
    fc.assert(property, options);
  });
});

describe("boundingCap", () => {
  it("holds every point of a polygon", () => {
    const property = fc.property(rings, fc.array(positions), (ring, others) => {
      const { latitude, longitude, radius } = boundingCap(polygon(ring))!;
      for (const [x, y] of [...ring, ...others.filter((position) => holds(areaOf(ring), position))]) {
        expect(sphereDistance(latitude, longitude, y, x)).toBeLessThanOrEqual(radius);
      }
    });
    fc.assert(property, options);
  });

  it("is tight, also across the antimeridian", () => {
    expect(boundingCap(polygon(box(179, -1, -179, 1)))?.radius).toBeCloseTo(sphereDistance(0, 0, 1, 1), 1);
    expect(boundingCap([7, 50])).toEqual({ latitude: 50, longitude: 7, radius: expect.closeTo(0, 2) });
  });

  it("is undefined for what is no shape", () => {
    for (const value of [null, "here", [1], { type: "Polygon" }]) expect(boundingCap(value)).toBeUndefined();
  });
});
