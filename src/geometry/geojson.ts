import { describeValue, getAttribute, isArray, type Value } from "../values/value.ts";
import { buildBoundary } from "./boundary.ts";
import { isOnMap, type Location } from "./distance.ts";
import { buildEdgeTree, edgesAlong, type Edge } from "./edge-tree.ts";
import { flaw, type Flaw, type Shape } from "./shape.ts";
import {
  add,
  angleBetween,
  chord,
  identical,
  lengthOf,
  normalize,
  poleOf,
  scale,
  toLocation,
  toVector,
  type Vector,
} from "./vector.ts";

export type Position = readonly [longitude: number, latitude: number, ...rest: Value[]];

/** Whether the value is an array that starts with two numbers. */
export function isPair(value: Value): value is Position {
  return isArray(value) && typeof value[0] === "number" && typeof value[1] === "number";
}

/** Finds a fault in positions that should be nested in `depth` levels of non-empty arrays. */
export function findNestingFlaw(value: Value, depth: number): Flaw | undefined {
  if (depth === 0) {
    if (isPair(value) && (value.length === 2 || (value.length === 3 && typeof value[2] === "number")))
      return undefined;
    return flaw(`${describeValue(value)} is not [longitude, latitude] or [longitude, latitude, elevation]`);
  }
  if (!isArray(value) || value.length === 0) {
    return flaw(`${describeValue(value)} is not an array of ${"arrays of ".repeat(depth - 1)}positions`);
  }
  for (const member of value) {
    const found = findNestingFlaw(member, depth - 1);
    if (found) return found;
  }
  return undefined;
}

/** Latitudes stop at the poles, and longitudes wrap around. */
function locationOf([longitude, latitude]: Position): Location {
  if (isOnMap(latitude, longitude)) return { latitude, longitude };
  const wrapped = longitude % 360;
  return {
    latitude: Math.min(Math.max(latitude, -90), 90),
    longitude: Math.abs(wrapped) > 180 ? wrapped - Math.sign(wrapped) * 360 : wrapped,
  };
}

export function vertexOf(position: Position): Vector {
  const { latitude, longitude } = locationOf(position);
  return toVector(latitude, longitude);
}

function allOnMap(positions: readonly Position[]): boolean {
  return positions.every((position) => isOnMap(position[1], position[0]));
}

/** The vertices of a line or ring, without immediate repetitions. */
function pathOf(positions: readonly Position[]): Vector[] {
  return positions
    .map(vertexOf)
    .filter((vertex, i, all) => i === 0 || !identical(vertex, all[i - 1] as Vector));
}

function findPathFlaw(path: readonly Vector[], isRing: boolean): Flaw | undefined {
  if (isRing && !identical(path[0] as Vector, path.at(-1) as Vector)) {
    return flaw("a ring must end with the position that it starts with");
  }
  if (path.length < (isRing ? 4 : 2)) {
    return flaw(isRing ? "a ring needs three different positions" : "a line needs two different positions");
  }
  const hasOpposites = path.some((vertex, i) => i > 0 && lengthOf(add(vertex, path[i - 1] as Vector)) === 0);
  return hasOpposites
    ? flaw("an edge joins opposite points of the Earth; add a position between them")
    : undefined;
}

function centroidOf(chains: readonly (readonly Edge[])[], momentOf: (edge: Edge) => Vector): Location {
  return toLocation(chains.flat().map(momentOf).reduce(add));
}

function buildPoints(positions: readonly Position[]): Shape {
  const vertices = positions.map(vertexOf);
  const centroid =
    positions.length === 1 ? locationOf(positions[0] as Position) : toLocation(vertices.reduce(add));
  return { kind: "points", centroid, vertices, onMap: allOnMap(positions) };
}

function buildLines(lines: readonly (readonly Position[])[]): Shape | Flaw {
  const paths = lines.map(pathOf);
  const found = paths.map((path) => findPathFlaw(path, false)).find(Boolean);
  if (found) return found;
  const chains = paths.map((path, i) => edgesAlong(path, i, false));
  const centroid = centroidOf(chains, ({ from, to, centre }) => scale(normalize(centre), chord(from, to)));
  const tree = buildEdgeTree(chains.flat());
  return { kind: "lines", centroid, vertices: paths.flat(), onMap: lines.every(allOnMap), chains, tree };
}

function buildArea(polygons: readonly (readonly (readonly Position[])[])[]): Shape | Flaw {
  const rings = polygons.map((polygon) => polygon.map(pathOf));
  const paths = rings.flat();
  const boundary = paths.map((path) => findPathFlaw(path, true)).find(Boolean) ?? buildBoundary(rings);
  if ("reason" in boundary) return boundary;
  // By Stokes' theorem, the integral of position over an area is a sum over its edges.
  const centroid = centroidOf(boundary.chains, ({ from, to }) =>
    scale(poleOf(from, to), angleBetween(from, to)),
  );
  return {
    kind: "area",
    centroid,
    vertices: paths.flat(),
    onMap: polygons.flat().every(allOnMap),
    ...boundary,
  };
}

/** For each type: how deeply its positions are nested, and how to build it from checked coordinates. */
const TYPES = new Map<string, readonly [number, (coordinates: never) => Shape | Flaw]>([
  ["point", [0, (position: Position): Shape => buildPoints([position])]],
  ["multipoint", [1, buildPoints]],
  ["linestring", [1, (line: Position[]): Shape | Flaw => buildLines([line])]],
  ["multilinestring", [2, buildLines]],
  ["polygon", [2, (rings: Position[][]): Shape | Flaw => buildArea([rings])]],
  ["multipolygon", [3, buildArea]],
]);

/** Reads a GeoJSON geometry or a `[longitude, latitude]` pair. */
export function parseShape(value: Value): Shape | Flaw {
  if (isPair(value)) return buildPoints([value]);
  const type = getAttribute(value, "type");
  const known = typeof type === "string" ? TYPES.get(type.toLowerCase()) : undefined;
  if (!known) {
    return flaw(
      "expected [longitude, latitude], or a GeoJSON Point, LineString, Polygon or one of their Multi types",
    );
  }
  const [depth, build] = known;
  const coordinates = getAttribute(value, "coordinates");
  return findNestingFlaw(coordinates, depth) ?? build(coordinates as never);
}

/** The place of a pair or GeoJSON Point that is on the map: the common case, without building a shape. */
export function plainPoint(value: Value): Location | undefined {
  const position = getAttribute(value, "type") === "Point" ? getAttribute(value, "coordinates") : value;
  if (!isPair(position) || position.length > 2 || !isOnMap(position[1], position[0])) return undefined;
  return { latitude: position[1], longitude: position[0] };
}
