import type { SavedQuery } from "../state/notebook.ts";
import type { ViewName } from "../state/runner.ts";
import type { IconName } from "../ui/icon.tsx";

export interface Example extends SavedQuery {
  readonly summary: string;
  readonly icon: IconName;
  readonly view: ViewName;
}

export const EXAMPLES: readonly Example[] = [
  {
    name: "Filter",
    summary: "The airports of one state",
    icon: "filter",
    view: "table",
    parameters: { state: "CO" },
    text: `// The airports of one state, from north to south
FOR airport IN airports
  FILTER airport.state == @state
  SORT airport.latitude DESC
  RETURN airport`,
  },
  {
    name: "Join",
    summary: "Departures by state",
    icon: "join",
    view: "table",
    parameters: {},
    text: `// Departures in 2008, by the state that they left from
FOR route IN routes
  FOR airport IN airports
    FILTER airport._id == route._from
    COLLECT state = airport.state AGGREGATE flights = SUM(route.count), connections = COUNT(1)
    SORT flights DESC, state
    RETURN { state, flights, connections }`,
  },
  {
    name: "Grouping",
    summary: "Cities with many airports",
    icon: "group",
    view: "table",
    parameters: { least: "4" },
    text: `// Cities with several airports
FOR airport IN airports
  FILTER airport.city != "NA"
  COLLECT city = airport.city, state = airport.state INTO codes = airport.iata
  FILTER LENGTH(codes) >= @least
  SORT LENGTH(codes) DESC, city
  RETURN { city, state, airports: LENGTH(codes), codes }`,
  },
  {
    name: "Traversal",
    summary: "Two flights from Bozeman",
    icon: "graph",
    view: "graph",
    parameters: { start: "airports/BZN", flights: "1200" },
    text: `// Where two flights on busy routes can take you
FOR airport, route, path IN 0..2 OUTBOUND @start routes
  FILTER path.edges[*].count ALL >= @flights
  RETURN { airport, route }`,
  },
  {
    name: "Shortest path",
    summary: "From Barrow to Key West",
    icon: "edges",
    view: "map",
    parameters: { from: "airports/BRW", to: "airports/EYW" },
    text: `// The fewest flights between two airports
FOR airport, route IN OUTBOUND SHORTEST_PATH @from TO @to routes
  RETURN { airport, route }`,
  },
  {
    name: "Nearest",
    summary: "Around Yellowstone",
    icon: "map",
    view: "map",
    parameters: { latitude: "44.46", longitude: "-110.83" },
    text: `// The airports nearest to a point
FOR airport IN airports
  LET metres = DISTANCE(airport.latitude, airport.longitude, @latitude, @longitude)
  SORT metres
  LIMIT 60
  RETURN MERGE({ km: ROUND(metres / 1000) }, airport)`,
  },
  {
    name: "Fulltext",
    summary: "Lakes, rivers and islands",
    icon: "search",
    view: "table",
    parameters: { words: "prefix:lake,|river,|island" },
    text: `// Airports by the words in their names
FOR airport IN FULLTEXT(airports, "name", @words)
  SORT airport.name
  RETURN airport`,
  },
];
