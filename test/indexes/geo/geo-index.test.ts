import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { boundingCap } from "../../../src/geometry/bounding-cap.ts";
import { Box } from "../../../src/indexes/geo/box.ts";
import { distanceTo } from "../../../src/indexes/geo/distance-to.ts";
import { curvePosition } from "../../../src/indexes/geo/hilbert.ts";
import type { NearQuery } from "../../../src/indexes/index.ts";
import type { Value, ValueObject } from "../../../src/values/value.ts";
import { call } from "../../aql/functions/evaluate.ts";
import {
  box,
  closed,
  line,
  point,
  points,
  polygon,
  positions,
  rings,
  type Position,
} from "../../geometry/shapes.ts";
import { define, histories, IndexedCollection, randomIntegers, replay } from "../collection.ts";

const TWO_FIELDS = define({ type: "geo", fields: ["at.lat", "at.lon"] });
const PAIR = define({ type: "geo", fields: ["at"] });
const GEO_JSON = define({ type: "geo", fields: ["at"], geoJson: true });

const options = { seed: 11, numRuns: 30 };
const near = ([longitude, latitude]: Position, radius?: number): NearQuery => ({
  kind: "near",
  latitude,
  longitude,
  radius,
});
const nearQueries = fc
  .tuple(positions, fc.constantFrom(undefined, undefined, 0, 500, 5e6))
  .map(([at, radius]) => near(at, radius));

/** What a filter and a stable sort give. */
function sortedBy(collection: IndexedCollection, measure: (at: Value) => Value, radius = Infinity): number[] {
  return collection
    .entries()
    .map(({ document, slot }) => ({ slot, distance: measure(document.at ?? null) as number }))
    .filter(({ distance }) => distance <= radius)
    .sort((a, b) => a.distance - b.distance)
    .map(({ slot }) => slot);
}

function bruteForce(collection: IndexedCollection, { latitude, longitude, radius }: NearQuery): number[] {
  return sortedBy(
    collection,
    (at) => call("DISTANCE", ...(at as number[]), latitude, longitude).result,
    radius,
  );
}

describe("a near scan", () => {
  const clustered = (random: (bound: number) => number): Position => [
    7 + random(40) * 1e-9,
    50 + random(40) * 1e-7,
  ];
  const layouts: Record<string, (random: (bound: number) => number) => Position> = {
    "spread over the Earth": (random) => [random(36_001) / 100 - 180, random(18_001) / 100 - 90],
    "on a coarse grid with many ties": (random) => [random(9) * 45 - 180, random(5) * 45 - 90],
    "around the poles": (random) => [random(361) - 180, (90 - random(20) / 1000) * (random(2) * 2 - 1)],
    "along the antimeridian": (random) => [
      (180 - random(20) / 1000) * (random(2) * 2 - 1),
      random(100) / 1000,
    ],
    "closer together than the curve resolves": clustered,
    "all in one place": () => [7, 50],
  };

  it.each(Object.entries(layouts))("equals a sort by DISTANCE for points %s", (_, layout) => {
    const random = randomIntegers(7);
    const body = (): ValueObject => ({ at: layout(random).toReversed() });
    const collection = new IndexedCollection(PAIR, Array.from({ length: 500 }, body));
    const check = (): void => {
      const [longitude, latitude] = layout(random);
      const antipode: Position = [longitude - Math.sign(longitude) * 180, -latitude];
      const offMap: Position[] = [
        [longitude + 360, latitude],
        [longitude, 180 - latitude],
      ];
      for (const centre of [[longitude, latitude], antipode, [0, 90], [-180, 0], ...offMap] as Position[]) {
        const onRim = distanceTo(PAIR, centre[1], centre[0])(body());
        for (const query of [near(centre), near(centre, onRim)]) {
          expect(collection.find(query).join()).toBe(bruteForce(collection, query).join());
        }
      }
    };
    check();
    // The collection grows, is rewritten, empties and grows again.
    for (const keptInTen of [10, 5, 1, 0, 8]) {
      for (let i = 0; i < 1200; i++)
        collection.write((i * 7) % 1200, random(10) < keptInTen ? body() : undefined);
      check();
    }
  });

  it.each(["spread over the Earth", "all in one place"])(
    "opens few boxes for ten of many points %s",
    (name) => {
      const random = randomIntegers(3);
      const bodies = Array.from({ length: 20_000 }, () => ({ at: layouts[name]!(random).toReversed() }));
      const collection = new IndexedCollection(PAIR, bodies);
      const measured = vi.spyOn(Box.prototype, "distancesFrom");
      expect(collection.find(near([20, 30]), 10)).toHaveLength(10);
      expect(measured.mock.calls.length).toBeLessThan(20);
      measured.mockRestore();
    },
  );

  it("may run inside another scan", () => {
    const collection = new IndexedCollection(PAIR, [{ at: [0, 2] }, { at: [0, 1] }]);
    const seen: number[][] = [];
    collection.index.scan(near([0, 0]), (slot) => seen.push([slot, ...collection.find(near([3, 0]))]) > 0);
    expect(seen).toEqual([
      [1, 0, 1],
      [0, 0, 1],
    ]);
  });
});

describe("a GeoJSON index", () => {
  const shapes: fc.Arbitrary<Value> = fc.oneof(
    positions,
    positions.map(point),
    rings.map((ring) => polygon(ring)),
    rings.map((ring) => line(...ring.slice(1))),
    rings.map((ring) => points(...ring)),
  );
  const bodies = shapes.map((at) => ({ at }));

  it("orders shapes as GEO_DISTANCE does, and distanceTo gives the same metres", () => {
    const property = fc.property(histories(bodies, nearQueries), (steps) => {
      replay(GEO_JSON, steps, (collection, query, limit) => {
        const measure = (at: Value): Value =>
          call("GEO_DISTANCE", at, [query.longitude, query.latitude]).result;
        expect(collection.find(query, limit)).toEqual(
          sortedBy(collection, measure, query.radius).slice(0, limit),
        );
        const documents = collection.entries().map(({ document }) => document);
        expect(documents.map(distanceTo(GEO_JSON, query.latitude, query.longitude))).toEqual(
          documents.map(({ at }) => measure(at!)),
        );
      });
    });
    fc.assert(property, options);
  });

  it("finds in a shape's bounding cap all that intersects it, in slot order", () => {
    const property = fc.property(
      histories(
        bodies,
        shapes.filter((shape) => !Array.isArray(shape)),
      ),
      (steps) => {
        replay(GEO_JSON, steps, (collection, shape) => {
          const hits = collection.slotsWhere(({ at }) => call("GEO_INTERSECTS", shape, at!).result === true);
          const found = collection.find({ kind: "region", ...boundingCap(shape)! });
          expect(found.filter((slot) => hits.includes(slot))).toEqual(hits);
        });
      },
    );
    fc.assert(property, options);
  });

  it("leaves far shapes out of a region, and follows a shape that grows around its centroid", () => {
    const collection = new IndexedCollection(GEO_JSON, [
      { at: line([-1, 0], [1, 0]) },
      { at: [20, 0] },
      { at: [20, 0] },
    ]);
    const region = { kind: "region", latitude: 0, longitude: 20, radius: 1000 } as const;
    expect(collection.find(region)).toEqual([1, 2]);
    collection.write(0, { at: line([-30, 0], [30, 0]) });
    expect(collection.find(region, 2)).toEqual([0, 1]);
  });
});

describe("what is indexed", () => {
  const invalid: Value[] = [
    null,
    "1,2",
    [],
    [1],
    ["1", "2"],
    [1, null],
    [91, 181],
    [181, 91],
    [0, -180.5],
    {},
  ];
  const bowTie = polygon(closed([0, 0], [1, 1], [1, 0], [0, 1]));

  it.each<[string, typeof PAIR, Value[], Value[]]>([
    [
      "two fields",
      TWO_FIELDS,
      [{ lat: 10, lon: 120 }],
      [{ lat: 120, lon: 10 }, { lat: "1", lon: 2 }, { lat: 1 }, [10, 120]],
    ],
    [
      "a pair",
      PAIR,
      [
        [10, 120],
        [10, 120, "extra"],
      ],
      [[120, 10], point([10, 20])],
    ],
    [
      "GeoJSON",
      GEO_JSON,
      [[120, 10], [120, 10, 5], point([120, 10, 5])],
      [[10, 120], point([10, 120]), bowTie, polygon(box(170, 0, 190, 1))],
    ],
  ])("of %s: only valid coordinates", (_, definition, kept, dropped) => {
    const values = [...kept, ...dropped, ...invalid];
    const collection = new IndexedCollection(definition, [...values.map((at) => ({ at })), {}]);
    const slots = kept.map((__, slot) => slot);
    expect(collection.find(near([0, 0]))).toEqual(slots);
    expect(collection.find(near([120, 10], 0))).toEqual(slots);
    expect(collection.slotsWhere((document) => distanceTo(definition, 0, 0)(document) !== undefined)).toEqual(
      slots,
    );
    collection.write(0, { at: null });
    collection.write(kept.length, { at: kept[0]! });
    expect(collection.find(near([0, 0]))).toEqual(slots.map((slot) => slot + 1));
  });

  it("refuses other kinds of query", () => {
    expect(() => new IndexedCollection(PAIR).find({ kind: "text", query: "a" })).toThrow(/cannot answer/);
  });
});

it("the curve always steps to a neighbouring cell", () => {
  const width = 360 / 64;
  const cells = Array.from({ length: 256 }, (_, i) => [i % 16, i >> 4] as const);
  const positionOf = ([x, y]: readonly [number, number]): number =>
    curvePosition((y + 0.5) * width, (x + 0.5) * width);
  cells.sort((a, b) => positionOf(a) - positionOf(b));
  const steps = cells.slice(1).map(([x, y], i) => Math.hypot(x - cells[i]![0], y - cells[i]![1]));
  expect(new Set(steps)).toEqual(new Set([1]));
});
