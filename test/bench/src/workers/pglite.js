// idb:// in a plain worker (PGliteWorker needs several round trips per query). Stock PGlite syncs
// its files to IndexedDB after every query, reads included; here only writes sync, and writes
// that overlap share one sync. Both choices favour PGlite.
import { PGlite } from "@electric-sql/pglite";
import { cube } from "@electric-sql/pglite/contrib/cube";
import { earthdistance } from "@electric-sql/pglite/contrib/earthdistance";
import { serve } from "./serve.js";

const COLUMNS = "_key, name, email, age, city, score, active, tags, lat, lon, bio";

serve(async () => {
  const db = await PGlite.create("idb://bench", { extensions: { cube, earthdistance } });
  db.syncToFs = async () => {};
  const waiting = [];
  let synced = Promise.resolve();
  function persist(job) {
    if (waiting.push(job) === 1) {
      synced = synced.then(async () => {
        for (const next of waiting.splice(0)) await next();
        await db.fs.syncToFs();
      });
    }
    return synced;
  }
  const write = (sql) => persist(() => db.exec(sql));
  const query = async (sql, ...args) => (await db.query(sql, args)).rows;
  const docs =
    (rest) =>
    (...args) =>
      query(`SELECT ${COLUMNS} FROM users ${rest}`, ...args);
  const copy = (table, lines) =>
    db.query(`COPY ${table} FROM '/dev/blob'`, [], { blob: new Blob([lines.join("\n")]) });
  return {
    async load(users) {
      await db.exec(`CREATE TABLE users (_key text COLLATE "C", name text COLLATE "C", email text COLLATE "C", age int,
        city text COLLATE "C", score float8, active bool, tags text[], lat float8, lon float8, bio text)`);
      await copy(
        "users",
        users.map((d) =>
          [
            d._key,
            d.name,
            d.email,
            d.age,
            d.city,
            d.score,
            d.active,
            `{${d.tags}}`,
            d.lat,
            d.lon,
            d.bio,
          ].join("\t"),
        ),
      );
      await write(`ALTER TABLE users ADD PRIMARY KEY (_key); CREATE UNIQUE INDEX ON users (email);
        CREATE INDEX ON users (score); CREATE INDEX ON users (city); ANALYZE users`);
    },
    async loadEdges(edges) {
      await db.exec('CREATE TABLE follows (_from text COLLATE "C", _to text COLLATE "C")');
      await copy(
        "follows",
        edges.map((e) => `${e._from}\t${e._to}`),
      );
      await write("CREATE INDEX ON follows (_from, _to); ANALYZE follows; SET random_page_cost = 1.1");
    },
    indexGeo: () =>
      write(`CREATE EXTENSION cube; CREATE EXTENSION earthdistance;
      CREATE INDEX ON users USING gist (ll_to_earth(lat, lon))`),
    indexText: () =>
      write(`ALTER TABLE users ADD words tsvector GENERATED ALWAYS AS (to_tsvector('simple', bio)) STORED;
      CREATE INDEX ON users USING gin (words); ANALYZE users; SET enable_seqscan = off`),
    insert: (d) =>
      persist(() =>
        query(
          `INSERT INTO users (${COLUMNS}) VALUES ($1,$2,$3,$4,$5,$6,$7,$8,$9,$10,$11)`,
          d._key,
          d.name,
          d.email,
          d.age,
          d.city,
          d.score,
          d.active,
          d.tags,
          d.lat,
          d.lon,
          d.bio,
        ),
      ),
    count: async () => (await query("SELECT count(*)::int AS n FROM users"))[0].n,
    get: async (key) => (await docs("WHERE _key = $1")(key))[0],
    keyRange: docs("WHERE _key >= $1 AND _key < $2"),
    scoreRange: docs("WHERE score BETWEEN $1 AND $2 ORDER BY score LIMIT $3"),
    scan: docs("WHERE age > $1 AND active AND strpos(name, $2) > 0"),
    firstByName: docs("ORDER BY name LIMIT $1"),
    groupByCity: () => query("SELECT city, count(*)::int, avg(score) FROM users GROUP BY city"),
    join: (city) =>
      query(
        `SELECT u.name, v.name AS followed FROM users u
      JOIN follows f ON f._from = u._key JOIN users v ON v._key = f._to WHERE u.city = $1`,
        city,
      ),
    traverse: async (key) =>
      (
        await query(
          `WITH RECURSIVE walk (k, depth) AS (SELECT $1::text COLLATE "C", 0 UNION ALL
      SELECT _to, depth + 1 FROM walk JOIN follows ON _from = k WHERE depth < 3)
      SELECT count(DISTINCT k)::int AS n FROM walk WHERE depth > 0`,
          key,
        )
      )[0].n,
    nearest: (at, limit) =>
      docs("ORDER BY ll_to_earth(lat, lon) <-> ll_to_earth($1, $2) LIMIT $3")(at.lat, at.lon, limit),
    search: (a, b, limit) => docs(`WHERE words @@ to_tsquery('simple', $1) LIMIT $2`)(`${a} & ${b}`, limit),
  };
});
