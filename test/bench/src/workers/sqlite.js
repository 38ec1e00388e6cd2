// opfs-sahpool; WAL with synchronous=NORMAL (no fsync per commit, like IndexedDB's default).
// Real columns; rows leave SQLite as one JSON text, which saves a JS/WASM call per column.
import init from "@sqlite.org/sqlite-wasm";
import { nearestByBox } from "../util.js";
import { serve } from "./serve.js";

const DOC = `json_object('_key', u._key, 'name', name, 'email', email, 'age', age, 'city', city, 'score', score,
  'active', json(iif(active, 'true', 'false')), 'tags', json(tags), 'lat', lat, 'lon', lon, 'bio', u.bio)`;

serve(async () => {
  globalThis.sqlite3ApiConfig = { disable: { vfs: { opfs: true, "opfs-wl": true, kvvfs: true } } };
  const pool = await (await init()).installOpfsSAHPoolVfs();
  const db = new pool.OpfsSAHPoolDb("/bench.db");
  db.exec(`PRAGMA locking_mode=EXCLUSIVE; PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL;
    PRAGMA cache_size=-131072; PRAGMA temp_store=MEMORY;
    CREATE TABLE IF NOT EXISTS users (id INTEGER PRIMARY KEY, _key TEXT NOT NULL UNIQUE, name TEXT, email TEXT,
      age INT, city TEXT, score REAL, active INT, tags TEXT, lat REAL, lon REAL, bio TEXT)`);
  const statements = new Map();
  /** The first column of every row, parsed as JSON. */
  function query(sql, ...args) {
    if (!statements.has(sql)) statements.set(sql, db.prepare(sql));
    const statement = statements.get(sql),
      rows = [];
    try {
      if (args.length) statement.bind(args);
      while (statement.step()) rows.push(JSON.parse(statement.get(0)));
    } finally {
      statement.reset();
    }
    return rows;
  }
  const docs = (rest) => {
    const sql = `SELECT ${DOC} FROM ${rest}`;
    return (...args) => query(sql, ...args);
  };
  const insert = (d) =>
    void query(
      "INSERT INTO users VALUES (NULL,?,?,?,?,?,?,?,?,?,?,?)",
      d._key,
      d.name,
      d.email,
      d.age,
      d.city,
      d.score,
      d.active,
      JSON.stringify(d.tags),
      d.lat,
      d.lon,
      d.bio,
    );
  const byKey = docs("users u WHERE _key = ?");
  const byIds = docs("json_each(?) j CROSS JOIN users u ON u.id = j.value");
  const matching = docs("texts CROSS JOIN users u ON u.id = texts.rowid WHERE texts MATCH ? LIMIT ?");
  return {
    load: (users) =>
      db.transaction(() => {
        users.forEach(insert);
        db.exec(`CREATE UNIQUE INDEX by_email ON users (email); CREATE INDEX by_score ON users (score);
        CREATE INDEX by_city ON users (city)`);
      }),
    loadEdges: (edges) =>
      db.transaction(() => {
        db.exec("CREATE TABLE follows (_from TEXT, _to TEXT, PRIMARY KEY (_from, _to)) WITHOUT ROWID");
        for (const e of edges) query("INSERT INTO follows VALUES (?,?)", e._from, e._to);
      }),
    indexGeo: () =>
      void db.exec(`CREATE VIRTUAL TABLE places USING rtree (id, south, north, west, east);
      INSERT INTO places SELECT id, lat, lat, lon, lon FROM users`),
    indexText: () =>
      void db.exec(`CREATE VIRTUAL TABLE texts USING fts5 (bio, content=users, content_rowid=id, detail=none);
      INSERT INTO texts (texts) VALUES ('rebuild'), ('optimize')`),
    insert,
    count: () => query("SELECT count(*) FROM users")[0],
    get: (key) => byKey(key)[0],
    keyRange: docs("users u WHERE _key >= ? AND _key < ?"),
    scoreRange: docs("users u WHERE score BETWEEN ? AND ? ORDER BY score LIMIT ?"),
    scan: docs("users u WHERE age > ? AND active AND instr(name, ?)"),
    firstByName: docs("(SELECT * FROM users ORDER BY name LIMIT ?) u"),
    groupByCity: () =>
      query(
        `SELECT json_object('city', city, 'count', count(*), 'avg', avg(score)) FROM users GROUP BY city`,
      ),
    join: (city) =>
      query(
        `SELECT json_object('name', u.name, 'followed', v.name) FROM users u
      CROSS JOIN follows f ON f._from = u._key CROSS JOIN users v ON v._key = f._to WHERE u.city = ?`,
        city,
      ),
    traverse: (key) =>
      query(
        `WITH RECURSIVE walk (k, depth) AS (SELECT ?, 0 UNION ALL
      SELECT _to, depth + 1 FROM walk JOIN follows ON _from = k WHERE depth < 3)
      SELECT count(DISTINCT k) FROM walk WHERE depth > 0`,
        key,
      )[0],
    reach: (key) =>
      query(
        `WITH RECURSIVE walk (k) AS (SELECT ? UNION SELECT _to FROM walk JOIN follows ON _from = k)
      SELECT count(*) - 1 FROM walk`,
        key,
      )[0],
    async nearest(at, limit) {
      const best = await nearestByBox(at, limit, (...box) =>
        query(
          `SELECT json_object('id', id, 'lat', lat, 'lon', lon)
        FROM places CROSS JOIN users USING (id) WHERE north >= ? AND south <= ? AND east >= ? AND west <= ?`,
          ...box,
        ),
      );
      return byIds(JSON.stringify(best.map((p) => p.id)));
    },
    search: (a, b, limit) => matching(`"${a}" AND "${b}"`, limit),
  };
});
