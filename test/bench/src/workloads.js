// A workload calls one adapter method once per entry of args(n, run), awaited one by one unless
// `together`. sum(result, args) is the checksum of one call. Workloads of one stage share a
// browser session on their own copy of the loaded profile; `setup` ones run once, for the stage.
// A `cold` one gets a new browser for each run, and its time includes opening the database.
import { CITIES, VOCABULARY, follows, int, key, point, rng, times, users, zipfRank } from "./data.js";

function hash(text) {
  let h = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) h = Math.imul(h ^ text.charCodeAt(i), 0x1000193);
  return h >>> 0;
}
const doc = (d) =>
  hash(
    JSON.stringify([d._key, d.name, d.email, d.age, d.city, d.score, d.active, d.tags, d.lat, d.lon, d.bio]),
  );
const unordered = (f) => (rows) => rows.reduce((sum, row) => sum + f(row), 0);
const ordered = (f) => (rows) => hash(rows.map(f).join());
const seeded = (count, f) => (n, run) => {
  const r = rng(1000 + run); // every repeat asks different questions
  return times(count, () => f(r, n));
};
const randomKeys = (count) => seeded(count, (r, n) => [key(int(r, n))]);
const newUsers = (count) => (n, run) => users(count, n + run * count).map((d) => [d]);
function searchWord(r) {
  const rank = zipfRank(r);
  return rank < 10 || rank >= 500 ? searchWord(r) : VOCABULARY[rank]; // no stop words, no rarities
}

const scoreRanges = (count) =>
  seeded(count, (r) => {
    const lo = r() * 990;
    return [lo, lo + 10, 50];
  });
const number = (count) => count;

const CSV_COLUMNS = ["name", "email", "age", "city", "score", "lat", "lon", "bio"];
function csvFile(docs, copies) {
  const lines = new Blob(docs.map((d) => `${CSV_COLUMNS.map((column) => d[column]).join()}\n`));
  return {
    blob: new Blob([`${CSV_COLUMNS.join()}\n`, ...times(copies, () => lines)]),
    rows: copies * docs.length,
  };
}

export const workloads = {
  load: { title: "1 bulk load", method: "load", args: (n) => [[users(n)]], setup: true, block: true },
  open: { title: "2 cold open + first get", method: "get", args: randomKeys(1), sum: doc, cold: true },
  insert: {
    title: "3 500 inserts, one by one",
    stage: "insert",
    method: "insert",
    args: newUsers(500),
    writes: true,
  },
  insertBurst: {
    title: "4 2000 inserts, together",
    stage: "insertBurst",
    method: "insert",
    args: newUsers(2000),
    writes: true,
    together: true,
  },
  get: { title: "5 2000 gets, one by one", stage: "read", method: "get", args: randomKeys(2000), sum: doc },
  getBurst: {
    title: "6 2000 gets, together",
    stage: "read",
    method: "get",
    args: randomKeys(2000),
    sum: doc,
    together: true,
  },
  range: {
    title: "7 200 score ranges",
    stage: "read",
    method: "scoreRange",
    sum: ordered((d) => d.score),
    args: scoreRanges(200),
  },
  scan: {
    title: "8 filter scan",
    stage: "read",
    method: "scan",
    sum: unordered(doc),
    block: true,
    args: seeded(1, (r) => [70, "bcdfg"[int(r, 5)] + "a"]),
  },
  group: {
    title: "9 group by city",
    stage: "read",
    method: "groupByCity",
    args: () => [[]],
    sum: unordered((g) => hash(`${g.city} ${g.count} ${g.avg.toFixed(3)}`)),
  },
  top: {
    title: "10 top 20 by name",
    stage: "read",
    method: "firstByName",
    args: () => [[20]],
    sum: ordered((d) => d.name),
  },
  edges: {
    title: "(load 2N edges)",
    stage: "graph",
    method: "loadEdges",
    args: (n) => [[follows(n)]],
    setup: true,
  },
  join: {
    title: "11 join",
    stage: "graph",
    method: "join",
    args: seeded(1, (r) => [CITIES[int(r, CITIES.length)]]),
    sum: unordered((row) => hash(`${row.name}>${row.followed}`)),
  },
  traverse: {
    title: "12 100 traversals",
    stage: "graph",
    method: "traverse",
    args: randomKeys(100),
    sum: number,
  },
  geoIndex: {
    title: "(build geo index)",
    stage: "geo",
    method: "indexGeo",
    args: (n) => [[users(n)]],
    setup: true,
  },
  geo: {
    title: "13 200 nearest-10",
    stage: "geo",
    method: "nearest",
    args: seeded(200, (r) => [point(r), 10]),
    sum: ordered(doc),
  },
  textIndex: {
    title: "(build text index)",
    stage: "text",
    method: "indexText",
    args: (n) => [[users(n)]],
    setup: true,
  },
  text: {
    title: "14 200 fulltext",
    stage: "text",
    method: "search",
    args: seeded(200, (r) => [searchWord(r), searchWord(r), 20]),
    sum: (docs, [a, b]) =>
      100 * docs.length +
      new Set(docs.filter((d) => d.bio.includes(a) && d.bio.includes(b)).map((d) => d._key)).size,
  },
  fetch: {
    title: "15 fetch 10,000 docs",
    stage: "read",
    method: "keyRange",
    sum: unordered(doc),
    args: seeded(1, (r, n) => {
      const from = int(r, Math.max(1, n - 10000));
      return [key(from), key(from + 10000)];
    }),
  },
  fetchAll: {
    title: "16 fetch all docs",
    stage: "read",
    method: "keyRange",
    args: (n) => [[key(0), key(n)]],
    sum: unordered(doc),
    block: true,
  },
  openRange: {
    title: "17 cold open + first range",
    method: "scoreRange",
    args: scoreRanges(1),
    sum: ordered((d) => d.score),
    cold: true,
  },
  small: {
    title: "(load 10 other docs)",
    stage: "small",
    method: "loadSmall",
    args: () => [[users(10)]],
    setup: true,
  },
  openSmall: {
    title: "18 cold open + get from a small collection",
    stage: "small",
    method: "getSmall",
    args: () => [[key(3)]],
    sum: doc,
    cold: true,
  },
  openSmallBusy: {
    title: "19 the same while the large one loads",
    stage: "small",
    method: "getSmallDuringScan",
    args: () => [[key(3)]],
    sum: doc,
    cold: true,
  },
  path: {
    title: "20 10 shortest paths",
    stage: "graph",
    method: "shortestPath",
    args: seeded(10, (r, n) => [key(int(r, n)), key(int(r, n))]),
    sum: number,
  },
  walk: {
    title: "21 5 walks of the whole graph",
    stage: "graph",
    method: "reach",
    args: randomKeys(5),
    sum: number,
  },
  importCsv: {
    title: "22 import a CSV file of 8N rows",
    stage: "file",
    method: "importCsv",
    args: (n) => [[csvFile(users(n), 8)]],
    sum: number,
    block: true,
    slow: true,
  },
};
