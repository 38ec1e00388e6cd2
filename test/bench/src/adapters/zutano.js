// The public API with default options: worker, IndexedDB, every write stored before it resolves.
import { aql, open as openDatabase } from "zutano";

export async function open() {
  const db = await openDatabase("bench", {
    collections: {
      users: {
        indexes: [
          { type: "hash", fields: ["email"], unique: true },
          { type: "skiplist", fields: ["score"] },
          { type: "hash", fields: ["city"] },
        ],
      },
      follows: { type: "edge" },
    },
  });
  const users = db.collection("users"),
    follows = db.collection("follows");
  const all = async (query) => (await db.query(query)).all();
  const getSmall = (key) => db.collection("small").document(key);
  return {
    load: (docs) => users.import(docs),
    loadEdges: (edges) => follows.import(edges, { fromPrefix: "users", toPrefix: "users" }),
    indexGeo: () => users.ensureIndex({ type: "geo", fields: ["lat", "lon"] }),
    indexText: () => users.ensureIndex({ type: "fulltext", fields: ["bio"] }),
    loadSmall: async (docs) => (await db.createCollection("small")).import(docs),
    getSmall,
    getSmallDuringScan(key) {
      void all(aql`FOR u IN users FILTER u.age < 0 RETURN u`);
      return getSmall(key);
    },
    importCsv: async ({ blob }) => (await db.importFile(blob, { collection: "csv" })).created,
    insert: (doc) => users.save(doc),
    count: async () => (await users.count()).count,
    get: (key) => users.document(key),
    keyRange: (from, before) =>
      all(aql`FOR u IN users FILTER u._key >= ${from} AND u._key < ${before} RETURN u`),
    scoreRange: (lo, hi, limit) =>
      all(
        aql`FOR u IN users FILTER u.score >= ${lo} AND u.score <= ${hi} SORT u.score LIMIT ${limit} RETURN u`,
      ),
    scan: (age, part) =>
      all(aql`FOR u IN users FILTER u.age > ${age} AND u.active AND CONTAINS(u.name, ${part}) RETURN u`),
    firstByName: (limit) => all(aql`FOR u IN users SORT u.name LIMIT ${limit} RETURN u`),
    groupByCity: () =>
      all(
        aql`FOR u IN users COLLECT city = u.city AGGREGATE count = LENGTH(1), avg = AVG(u.score) RETURN { city, count, avg }`,
      ),
    join: (city) =>
      all(aql`
      FOR u IN users FILTER u.city == ${city}
        FOR e IN follows FILTER e._from == u._id
          FOR f IN users FILTER f._id == e._to
            RETURN { name: u.name, followed: f.name }`),
    traverse: async (key) =>
      (
        await all(aql`RETURN LENGTH(FOR v IN 1..3 OUTBOUND ${`users/${key}`} follows RETURN DISTINCT v._key)`)
      )[0],
    shortestPath: async (from, to) =>
      (
        await all(
          aql`FOR v IN OUTBOUND SHORTEST_PATH ${`users/${from}`} TO ${`users/${to}`} follows RETURN v._key`,
        )
      ).length,
    reach: async (key) =>
      (
        await all(aql`
      FOR v IN 1..1000 OUTBOUND ${`users/${key}`} follows OPTIONS { order: "bfs", uniqueVertices: "global" }
        COLLECT WITH COUNT INTO count RETURN count`)
      )[0],
    nearest: ({ lat, lon }, limit) =>
      all(aql`FOR u IN users SORT DISTANCE(u.lat, u.lon, ${lat}, ${lon}) LIMIT ${limit} RETURN u`),
    search: (a, b, limit) => all(aql`FOR u IN FULLTEXT(users, 'bio', ${`${a},${b}`}, ${limit}) RETURN u`),

    // For footprint.js.
    async useEveryIndex() {
      for (const field of ["email", "score", "city"])
        await all(aql`FOR u IN users FILTER u.${field} == 0 RETURN u`);
    },
    updateAll: () => all(aql`FOR u IN users UPDATE u WITH { age: u.age + 1 } IN users`),
    totalAge: async () =>
      (await all(aql`FOR u IN users COLLECT AGGREGATE total = SUM(u.age) RETURN total`))[0],
  };
}
