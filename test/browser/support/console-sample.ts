// The sample's files, read without any of Zutano's code.
import { readFileSync } from "node:fs";

function readRows(name: string): string[][] {
  const lines = readFileSync(new URL(`../../../public/${name}`, import.meta.url), "utf8")
    .trim()
    .split(/\r?\n/);
  return lines
    .slice(1)
    .map((line) =>
      Array.from(line.matchAll(/(?:^|,)(?:"((?:[^"]|"")*)"|([^,]*))/g), ([, quoted, plain = ""]) =>
        quoted === undefined ? plain : quoted.replaceAll('""', '"'),
      ),
    );
}

export const airports = readRows("airports.csv").map(
  ([iata = "", name = "", city, state = "", , latitude, longitude]) => {
    return { iata, name, city, state, latitude: Number(latitude), longitude: Number(longitude) };
  },
);

export const routes = readRows("flights-airport.csv").map(([from = "", to = "", count]) => {
  return { from, to, count: Number(count) };
});

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): [string, T[]][] {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups];
}

export function fewestFlights(from: string, to: string): number {
  let flights = 0;
  for (let reached = new Set([from]); !reached.has(to); flights++) {
    reached = new Set(routes.filter((route) => reached.has(route.from)).map((route) => route.to));
  }
  return flights;
}

/** Grows with the distance on a sphere. */
export function haversine(
  place: { latitude: number; longitude: number },
  latitude: number,
  longitude: number,
): number {
  const radians = Math.PI / 180;
  const across = Math.sin(((place.latitude - latitude) * radians) / 2) ** 2;
  const along = Math.sin(((place.longitude - longitude) * radians) / 2) ** 2;
  return across + along * Math.cos(place.latitude * radians) * Math.cos(latitude * radians);
}
