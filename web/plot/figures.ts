import { isObject, type JsonObject } from "../results/values.ts";

/** Longitude, then latitude, as in GeoJSON. */
export type Position = [number, number];

export interface Place {
  readonly position: Position;
  /** The object that has the position. */
  readonly value: JsonObject;
}

export interface Edge extends JsonObject {
  readonly _from: string;
  readonly _to: string;
}

/** What can be drawn of a result. */
export interface Figures {
  readonly edges: Edge[];
  readonly vertices: Map<string, JsonObject>;
  readonly places: Place[];
  /** Lines, and the rings of polygons. */
  readonly lines: Position[][];
  /** Whether there was more than can be drawn. */
  isCut: boolean;
}

const MAX_FIGURES = 20_000;
/** Deep enough for a list of paths in an attribute of a row. */
const MAX_DEPTH = 6;
const LATITUDES = ["latitude", "lat", "Latitude", "Lat", "LATITUDE", "LAT"];
const LONGITUDES = ["longitude", "lon", "lng", "long", "Longitude", "Lon", "Lng", "Long", "LONGITUDE", "LON"];
const GEOMETRY = /^(?:Multi)?(?:Point|LineString|Polygon)$/;

function toPosition(pair: unknown): Position | undefined {
  const [longitude, latitude] = Array.isArray(pair) ? (pair as unknown[]) : [];
  if (typeof longitude !== "number" || typeof latitude !== "number") return undefined;
  return Math.abs(longitude) <= 180 && Math.abs(latitude) <= 90 ? [longitude, latitude] : undefined;
}

function namedPosition(object: JsonObject): Position | undefined {
  const latitude = LATITUDES.find((name) => name in object);
  const longitude = latitude && LONGITUDES.find((name) => name in object);
  return longitude ? toPosition([object[longitude], object[latitude]]) : undefined;
}

/** The innermost lists of positions in a geometry's coordinates, however deeply they are nested. */
function linesIn(coordinates: unknown): Position[][] {
  if (!Array.isArray(coordinates)) return [];
  const line = coordinates.map(toPosition).filter((position) => position !== undefined);
  return line.length > 0 ? [line] : coordinates.flatMap(linesIn);
}

function isEdge(object: JsonObject): object is Edge {
  return typeof object._from === "string" && typeof object._to === "string";
}

export function labelOf(object: JsonObject): string {
  const { name, title, label, _key } = isObject(object.properties)
    ? { ...object, ...object.properties }
    : object;
  return [name, title, label, _key].find((text) => typeof text === "string") ?? "";
}

/** Finds edges, vertices, coordinates and GeoJSON wherever they are in the rows. A document counts once. */
export function findFigures(rows: readonly unknown[]): Figures {
  const figures: Figures = { edges: [], vertices: new Map(), places: [], lines: [], isCut: false };
  const { edges, vertices, places, lines } = figures;
  const seenEdges = new Set<string>();

  const addGeometry = (type: string, coordinates: unknown, value: JsonObject): void => {
    for (const line of linesIn([coordinates])) {
      if (type.endsWith("Point")) for (const position of line) places.push({ position, value });
      else lines.push(line);
    }
  };

  // `owner` is what a position belongs to: the document or feature around it, or else the row.
  const visit = (value: unknown, depth: number, outer?: JsonObject): void => {
    if (typeof value !== "object" || value === null || depth > MAX_DEPTH) return;
    if ((figures.isCut ||= Math.max(edges.length, places.length, lines.length) >= MAX_FIGURES)) return;
    if (!isObject(value)) return (value as unknown[]).forEach((element) => visit(element, depth + 1, outer));

    const id = typeof value._id === "string" ? value._id : undefined;
    if (id !== undefined && (vertices.has(id) || seenEdges.has(id))) return;
    if (isEdge(value)) edges.push(value);
    if (id !== undefined && isEdge(value)) seenEdges.add(id);
    else if (id !== undefined) vertices.set(id, value);

    const owner = !outer || id !== undefined || labelOf(value) || value.type === "Feature" ? value : outer;
    const { type, coordinates } = value;
    if (typeof type === "string" && GEOMETRY.test(type)) return addGeometry(type, coordinates, owner);
    const position = namedPosition(value);
    if (position) places.push({ position, value: owner });
    for (const name in value) visit(value[name], depth + 1, owner);
  };

  for (const row of rows) visit(row, 0);
  return figures;
}
