// Main thread, incremental IndexedDB adapter; overlapping saves are merged by Loki's throttledSaves.
// Results are live references, not copies. No geo index (lat index + box), no text index (scan to the limit).
import Loki from "lokijs";
import IncrementalAdapter from "lokijs/src/incremental-indexeddb-adapter.js";
import { cityStats, nearestByBox, smallest, threeHops } from "../util.js";

const call = (f) => new Promise((resolve, reject) => f((error) => (error ? reject(error) : resolve())));

export async function open() {
  const db = new Loki("bench", { adapter: new IncrementalAdapter() });
  await call((done) => db.loadDatabase({}, done));
  const save = () => call((done) => db.saveDatabase(done));
  const collection = (name, options) =>
    db.getCollection(name) ?? db.addCollection(name, { disableMeta: true, ...options });
  const users = collection("users", { unique: ["_key", "email"] }),
    follows = collection("follows");
  const index = (target, ...fields) => (fields.forEach((field) => target.ensureIndex(field, true)), save());
  const out = (key) => follows.find({ _from: key }).map((e) => e._to);
  return {
    load: (docs) => (users.insert(docs), index(users, "score", "city")),
    loadEdges: (edges) => (follows.insert(edges), index(follows, "_from")),
    indexGeo: () => index(users, "lat"),
    insert: (doc) => (users.insert(doc), save()),
    count: () => users.count(),
    get: (key) => users.by("_key", key),
    keyRange: (from, before) => users.where((d) => d._key >= from && d._key < before),
    // An indexed find comes back in index order.
    scoreRange: (lo, hi, limit) =>
      users
        .chain()
        .find({ score: { $between: [lo, hi] } })
        .limit(limit)
        .data(),
    scan: (age, part) => users.where((d) => d.age > age && d.active && d.name.includes(part)),
    firstByName: (limit) => smallest(users.data, limit, (d) => d.name),
    groupByCity: () => cityStats(users.data),
    join: (city) =>
      users
        .find({ city })
        .flatMap((d) => out(d._key).map((to) => ({ name: d.name, followed: users.by("_key", to).name }))),
    traverse: (key) => threeHops(key, (keys) => keys.flatMap(out)),
    nearest: (at, limit) =>
      nearestByBox(at, limit, (south, north, west, east) =>
        users.find({ lat: { $between: [south, north] } }).filter((d) => d.lon >= west && d.lon <= east),
      ),
    search(a, b, limit) {
      const [hasA, hasB] = [a, b].map((w) => new RegExp(`\\b${w}\\b`));
      const found = [];
      for (const d of users.data) if (hasA.test(d.bio) && hasB.test(d.bio) && found.push(d) === limit) break;
      return found;
    },
  };
}
