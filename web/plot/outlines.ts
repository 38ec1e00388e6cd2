import type { GeoPermissibleObjects } from "d3-geo";
import { feature } from "topojson-client";
import statesUrl from "us-atlas/states-10m.json?url";
import countriesUrl from "world-atlas/countries-110m.json?url";

const UNITED_STATES = "840";

async function fetchAreas(url: string, name: string): Promise<GeoJSON.Feature[]> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the map's outlines could not be fetched (HTTP ${response.status})`);
  const topology = (await response.json()) as Parameters<typeof feature>[0];
  const areas = topology.objects[name];
  return areas?.type === "GeometryCollection" ? feature(topology, areas).features : [];
}

/** The countries of the world, with the states in the place of the United States. Credited in credits.txt. */
export async function loadOutlines(): Promise<GeoPermissibleObjects> {
  const [countries, states] = await Promise.all([
    fetchAreas(countriesUrl, "countries"),
    fetchAreas(statesUrl, "states"),
  ]);
  return {
    type: "FeatureCollection",
    features: countries.filter(({ id }) => id !== UNITED_STATES).concat(states),
  };
}
