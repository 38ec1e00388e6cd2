import {
  geoAzimuthalEqualArea,
  geoCentroid,
  geoDistance,
  geoEqualEarth,
  geoGraticule10,
  geoPath,
  type GeoPermissibleObjects,
  type GeoProjection,
} from "d3-geo";
import type { JSX } from "preact";
import { useCallback } from "preact/hooks";
import { counted } from "../ui/format.ts";
import { useLoaded, type Size } from "../ui/hooks.ts";
import { ErrorNotice } from "../ui/notice.tsx";
import { MIN_SCALE, type Camera } from "./camera.ts";
import type { Figures, Position } from "./figures.ts";
import { describe } from "./labels.ts";
import { loadOutlines } from "./outlines.ts";
import { Plot, type Scene } from "./plot.tsx";

const MARGIN = 36;
/** In radians. Data that reaches further from its centre is drawn on a map of the world. */
const REGION_RADIUS = 1.4;
/** For a single place: wide enough to show a border or a coast. */
const SINGLE_PLACE_SCALE = 2500;

function projectionFor(positions: Position[], { width, height }: Size): GeoProjection {
  const points = { type: "MultiPoint", coordinates: positions } as const;
  const centre = geoCentroid(points);
  const distances = positions.map((position) => geoDistance(position, centre));
  const projection = distances.every((angle) => angle < REGION_RADIUS)
    ? geoAzimuthalEqualArea().rotate([-centre[0], -centre[1]])
    : geoEqualEarth().rotate([-centre[0] || 0, 0]);
  if (distances.every((angle) => angle < 1e-6))
    projection.scale(SINGLE_PLACE_SCALE).translate([width / 2, height / 2]);
  else
    projection.fitExtent(
      [
        [MARGIN, MARGIN],
        [width - MARGIN, height - MARGIN],
      ],
      points,
    );
  // Outlines far beyond what zooming out can show would only have huge coordinates.
  const reach = Math.max(width, height) / MIN_SCALE;
  return projection.clipExtent([
    [-reach, -reach],
    [reach, reach],
  ]);
}

/** The edges that have a place at both ends. */
function routesOf({ edges, places }: Figures): Position[][] {
  const positions = new Map(places.map(({ value, position }) => [value._id, position]));
  return edges.flatMap(({ _from, _to }) => {
    const [from, to] = [positions.get(_from), positions.get(_to)];
    return from && to ? [[from, to]] : [];
  });
}

function sceneOf(figures: Figures, outlines: GeoPermissibleObjects, size: Size): Scene {
  const { places, lines } = figures;
  const projection = projectionFor(places.map(({ position }) => position).concat(lines.flat()), size);
  const draw = geoPath(projection);
  const radius = places.length > 1000 ? 1.5 : places.length > 100 ? 3 : 4;
  const marks = places.map(({ position, value }) => {
    const [x = NaN, y = NaN] = projection(position) ?? [];
    return { x, y, radius, group: 0, value, ...describe(value) };
  });
  const layers = (
    <>
      <path class="graticule" d={draw(geoGraticule10()) ?? ""} />
      <path class="land" d={draw(outlines) ?? ""} />
      <path
        class="routes"
        d={draw({ type: "MultiLineString", coordinates: lines.concat(routesOf(figures)) }) ?? ""}
      />
    </>
  );
  const backdrop = ({ x, y, scale }: Camera): JSX.Element => (
    <>
      <rect class="sea" width="100%" height="100%" />
      <g transform={`translate(${x} ${y}) scale(${scale})`}>{layers}</g>
    </>
  );
  return { marks, backdrop };
}

function captionOf({ places, lines, isCut }: Figures): string {
  const parts = [
    places.length > 0 && counted(places.length, "place"),
    lines.length > 0 && counted(lines.length, "line"),
  ];
  return `${isCut ? "Only the first " : ""}${parts.filter(Boolean).join(" and ")} · Natural Earth, US Census Bureau`;
}

export function MapView({
  figures,
  onOpen,
}: {
  figures: Figures;
  onOpen: (value: unknown) => void;
}): JSX.Element {
  const { value: outlines, error } = useLoaded(loadOutlines, []);
  const arrange = useCallback(
    (size: Size) => sceneOf(figures, outlines as GeoPermissibleObjects, size),
    [figures, outlines],
  );
  if (!outlines) return <ErrorNotice error={error} />;
  return <Plot caption={captionOf(figures)} arrange={arrange} onOpen={onOpen} />;
}
