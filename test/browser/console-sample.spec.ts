import { ConsolePage, expect, test } from "./support/console-page.ts";
import { airports, fewestFlights, groupBy, haversine, routes } from "./support/console-sample.ts";

type Airport = (typeof airports)[number];

const codesOf = (list: readonly Airport[]): string[] => list.map(({ iata }) => iata);

test("a join with COLLECT gives the files' figures, also after a browser restart", async ({
  profile,
  site,
}) => {
  const states = new Map(airports.map(({ iata, state }) => [iata, state]));
  const expected = groupBy(routes, ({ from }) => states.get(from) ?? "")
    .map(([state, group]) => ({
      state,
      flights: group.reduce((sum, { count }) => sum + count, 0),
      connections: group.length,
    }))
    .sort((a, b) => b.flights - a.flights);

  const url = await site.console();
  const before = new ConsolePage(await profile.openTab(url));
  await before.loadSample();
  await before.example("Join");
  await expect(before.editor).toContainText("COLLECT");
  expect(await before.rows()).toEqual(expected);

  const after = new ConsolePage(await profile.restart(url));
  await expect(after.collections).toHaveText(["airports 3,376", "routes 5,366"]);
  await after.example("Join");
  await expect(after.result.getByRole("row").nth(1).getByRole("gridcell")).toHaveText(
    Object.values(expected[0] ?? {}).map(String),
  );
  expect(await after.rows()).toEqual(expected);
});

test("the other examples agree with the files, and open in their views", async ({ app }) => {
  await app.loadSample();
  const drawing = app.result.getByRole("img");

  await app.example("Filter");
  const inColorado = airports.filter(({ state }) => state === "CO").sort((a, b) => b.latitude - a.latitude);
  expect(await app.rows()).toMatchObject(inColorado);
  await app.tab("Plan");
  await expect(app.result.getByRole("row", { name: /^Index/ })).toContainText("persistent index");

  await app.example("Grouping");
  const cities = groupBy(airports, ({ city, state }) => `${city} ${state}`).filter(
    ([name, group]) => name !== "NA NA" && group.length >= 4,
  );
  const grouped = await app.rows<{ city: string; state: string; codes: string[] }>();
  expect(new Map(grouped.map(({ city, state, codes }) => [`${city} ${state}`, codes.sort()]))).toEqual(
    new Map(cities.map(([name, group]) => [name, codesOf(group).sort()])),
  );

  await app.example("Traversal");
  const busyFrom = (code: string): string[] =>
    routes.filter(({ from, count }) => from === code && count >= 1200).map(({ to }) => to);
  const reached = ["BZN", ...busyFrom("BZN"), ...busyFrom("BZN").flatMap(busyFrom)];
  const visits = await app.rows<{ airport: Airport }>();
  expect(visits.map(({ airport }) => airport.iata).sort()).toEqual(reached.sort());
  await expect(drawing).toHaveAccessibleName(
    `${new Set(reached).size} vertices and ${reached.length - 1} edges`,
  );

  await app.example("Shortest path");
  const stops = (await app.rows<{ airport: Airport }>()).map(({ airport }) => airport.iata);
  expect([stops[0], stops.at(-1), stops.length - 1]).toEqual(["BRW", "EYW", fewestFlights("BRW", "EYW")]);
  await expect(drawing.locator("text")).toHaveText(stops);
  // A label stands just to the right of its dot.
  const label = await drawing.getByText("EYW").boundingBox();
  await app.page.mouse.click((label?.x ?? 0) - 5, (label?.y ?? 0) + 6);
  await expect(app.dialog).toContainText("Key West");
  await app.answer("Close");

  await app.example("Nearest");
  const nearest = airports.toSorted((a, b) => haversine(a, 44.46, -110.83) - haversine(b, 44.46, -110.83));
  expect(codesOf(await app.rows())).toEqual(codesOf(nearest.slice(0, 60)));
  await expect(drawing).toHaveAccessibleName(/^60 places/);

  await app.example("Fulltext");
  const watery = airports.filter(({ name }) => /\b(lake|river\b|island\b)/i.test(name));
  expect(codesOf(await app.rows()).sort()).toEqual(codesOf(watery).sort());
});
