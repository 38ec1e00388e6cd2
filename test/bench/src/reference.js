// The adapter interface in plain JS. It runs in Node and gives the expected answers.
// Every method may be async. An adapter leaves out what its peer cannot do, and shares no
// query logic with this file. Methods that write resolve only once the write is persisted.

const groupBy = (items, field) => {
  const groups = new Map();
  for (const item of items) {
    if (!groups.has(item[field])) groups.set(item[field], []);
    groups.get(item[field]).push(item);
  }
  return groups;
};
const unit = ({ lat, lon }) => {
  const a = (lat * Math.PI) / 180,
    b = (lon * Math.PI) / 180;
  return [Math.cos(a) * Math.cos(b), Math.cos(a) * Math.sin(b), Math.sin(a)];
};

/** Opens the database, creating it if the profile is new. */
export function open() {
  let small, docs, byKey, byScore, edges, vectors;
  const out = (key) => (edges.get(key) ?? []).map((e) => e._to);
  function hopsFrom(start) {
    const hops = new Map([[start, 0]]);
    for (const [key, count] of hops) for (const to of out(key)) if (!hops.has(to)) hops.set(to, count + 1);
    return hops;
  }
  const getSmall = (key) => small.find((d) => d._key === key);
  return {
    /** Stores the users, with a unique index on email and indexes on score and city. */
    load(users) {
      docs = users;
      byKey = new Map(docs.map((d) => [d._key, d]));
      byScore = docs.toSorted((a, b) => a.score - b.score);
    },
    loadEdges(follows) {
      edges = groupBy(follows, "_from");
    },
    /** These two are handed the users again, for peers that keep a side table. */
    indexGeo(users) {
      vectors = users.map(unit);
    },
    indexText(_users) {},
    insert(_doc) {},
    /** A second, small collection. One read of it comes just after a scan of the users was asked for. */
    loadSmall(few) {
      small = few;
    },
    getSmall,
    getSmallDuringScan: getSmall,
    importCsv: ({ rows }) => rows,
    count: () => docs.length,

    // Whole documents.
    get: (key) => byKey.get(key),
    keyRange: (from, before) => docs.filter((d) => d._key >= from && d._key < before),
    scoreRange: (lo, hi, limit) => byScore.filter((d) => d.score >= lo && d.score <= hi).slice(0, limit),
    scan: (age, part) => docs.filter((d) => d.age > age && d.active && d.name.includes(part)),
    firstByName: (limit) =>
      docs.toSorted((a, b) => (a.name < b.name ? -1 : +(a.name > b.name))).slice(0, limit),
    /** Nearest first, by great-circle distance. */
    nearest(at, limit) {
      const [x, y, z] = unit(at);
      const chords = Float64Array.from(vectors, (v) => (v[0] - x) ** 2 + (v[1] - y) ** 2 + (v[2] - z) ** 2);
      return Array.from({ length: limit }, () => {
        let best = 0;
        for (let i = 1; i < chords.length; i++) if (chords[i] < chords[best]) best = i;
        chords[best] = Infinity;
        return docs[best];
      });
    },
    /** Any `limit` documents whose bio has both words; no ranking is asked for. */
    search: (a, b, limit) => docs.filter((d) => d.bio.includes(a) && d.bio.includes(b)).slice(0, limit),

    // Rows, in any order.
    groupByCity: () =>
      [...groupBy(docs, "city")].map(([city, ds]) => ({
        city,
        count: ds.length,
        avg: ds.reduce((sum, d) => sum + d.score, 0) / ds.length,
      })),
    join: (city) =>
      docs
        .filter((d) => d.city === city)
        .flatMap((d) => out(d._key).map((to) => ({ name: d.name, followed: byKey.get(to).name }))),
    /** The number of distinct vertices 1 to 3 outbound hops away. */
    traverse(key) {
      const one = out(key),
        two = one.flatMap(out);
      return new Set([...one, ...two, ...two.flatMap(out)]).size;
    },
    /** The number of vertices on a shortest outbound path, or 0 if there is none. */
    shortestPath: (from, to) => (hopsFrom(from).get(to) ?? -1) + 1,
    /** The number of other vertices that outbound edges lead to, however far. */
    reach: (key) => hopsFrom(key).size - 1,
  };
}
