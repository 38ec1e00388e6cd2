// Main thread, default (relaxed) IndexedDB durability. Scans page through getAll() rather than
// use a cursor. Geo is a side table keyed by latitude band; fulltext is a multiEntry index.
import Dexie from "dexie";
import { chunks, cityStats, nearestByBox, smallest, threeHops } from "../util.js";

const band = (lat) => Math.floor(lat * 2);

export async function open() {
  const db = new Dexie("bench", { cache: "disabled" }); // the cache only serves liveQuery
  db.version(1).stores({
    users: "_key, &email, score, city",
    follows: "[_from+_to]",
    places: "[band+lon+_key]",
    texts: "_key, *words",
  });
  await db.open();
  const { users, follows, places, texts } = db;
  const read = (f) => db.transaction("r", db.tables, f);
  const addAll = async (table, docs) => {
    for (const chunk of chunks(docs)) await table.bulkAdd(chunk);
  };
  const out = async (key) => (await follows.where("_from").equals(key).primaryKeys()).map((k) => k[1]);
  async function all(keep = (page) => page) {
    const kept = [];
    for (let last = ""; ;) {
      const page = await users.where("_key").above(last).limit(5000).toArray();
      if (!page.length) return kept;
      kept.push(...keep(page));
      last = page.at(-1)._key;
    }
  }
  return {
    load: (docs) => addAll(users, docs),
    loadEdges: (edges) => addAll(follows, edges),
    indexGeo: (docs) =>
      addAll(
        places,
        docs.map(({ _key, lat, lon }) => ({ band: band(lat), _key, lat, lon })),
      ),
    indexText: (docs) =>
      addAll(
        texts,
        docs.map((d) => ({ _key: d._key, words: [...new Set(d.bio.split(" "))] })),
      ),
    insert: (doc) => users.add(doc),
    count: () => users.count(),
    get: (key) => users.get(key),
    keyRange: (from, before) => users.where("_key").between(from, before).toArray(),
    scoreRange: (lo, hi, limit) => users.where("score").between(lo, hi, true, true).limit(limit).toArray(),
    scan: (age, part) => all((page) => page.filter((d) => d.age > age && d.active && d.name.includes(part))),
    firstByName: async (limit) => smallest(await all(), limit, (d) => d.name),
    groupByCity: async () => cityStats(await all()),
    join: (city) =>
      read(async () => {
        const locals = await users.where("city").equals(city).toArray();
        const targets = await Promise.all(locals.map((d) => out(d._key)));
        const names = locals.flatMap((d, i) => targets[i].map(() => d.name));
        return (await users.bulkGet(targets.flat())).map((d, i) => ({ name: names[i], followed: d.name }));
      }),
    traverse: (key) =>
      read(async () => threeHops(key, async (keys) => (await Promise.all(keys.map(out))).flat())),
    nearest: (at, limit) =>
      read(async () => {
        const best = await nearestByBox(at, limit, async (south, north, west, east) => {
          const bands = [];
          for (let b = band(south); b <= band(north); b++) {
            bands.push(places.where(":id").between([b, west], [b, east]).toArray());
          }
          return (await Promise.all(bands)).flat();
        });
        return users.bulkGet(best.map((p) => p._key));
      }),
    search: (a, b, limit) =>
      read(async () => {
        const [withA, withB] = await Promise.all(
          [a, b].map((w) => texts.where("words").equals(w).primaryKeys()),
        );
        const set = new Set(withA);
        return users.bulkGet(withB.filter((k) => set.has(k)).slice(0, limit));
      }),
  };
}
