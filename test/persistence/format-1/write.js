// Wrote database.json.gz: `npm run build && node test/persistence/format-1/write.js`. Later releases must
// open that file as it is, so a new format gets a folder of its own.
import "fake-indexeddb/auto";
import { writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { open } from "zutano";
import { readRaw } from "../../support/raw-storage.js";

const db = await open("format-1", {
  version: 3,
  collections: {
    people: {
      schema: { rule: { required: ["name"] }, level: "strict", message: "people need a name" },
      indexes: [
        { type: "hash", fields: ["name"], unique: true },
        { type: "skiplist", fields: ["born"], sparse: true },
        { type: "geo", fields: ["home"], geoJson: true },
        { type: "fulltext", fields: ["bio"] },
        { type: "ttl", fields: ["leaves"], expireAfter: 60 },
      ],
    },
    tickets: { keyOptions: { type: "autoincrement", offset: 10, increment: 5 }, waitForSync: true },
    cache: { isVolatile: true },
    files: {},
  },
});
const [people, tickets, files] = ["people", "tickets", "files"].map((name) => db.collection(name));
await people.saveAll([
  { _key: "ada", name: "Ada", born: 1815, home: [-0.13, 51.51], bio: "notes on an engine" },
  { _key: "gone", name: "Gone" },
  { _key: "emmy", name: "Emmy", born: 1882, home: [11, 49.6], bio: "rings and ideals" },
]);
await files.saveAll([
  { _key: "split", text: "añb€".repeat(20_000) },
  { _key: "values", all: [null, true, -1, 0.1, 2 ** 53, -1e300, "", "\0😀", [[]], { ["__proto__"]: {} }] },
]);
await tickets.saveAll([{}, {}]);
// A change to the catalog is a checkpoint, so everything above is in pages and everything below in the log.
await db.createGraph("social", [{ collection: "knows", from: "people", to: "people" }]);
await db.collection("knows").save({ _key: "first", _from: "people/ada", _to: "people/emmy" });
await people.remove("gone");
await people.update("ada", { bio: "notes on the analytical engine" });
await db.query(`INSERT { _key: "mary", name: "Mary", born: 1780 } INTO people
  INSERT { _key: "second", _from: "people/mary", _to: "people/ada" } INTO knows`);
await files.save({ _key: "logged", text: "z".repeat(70_000) });
await tickets.remove(await tickets.save({}));
await db.collection("cache").save({});
await db.close();

const json = JSON.stringify(await readRaw("format-1"));
writeFileSync(new URL("database.json.gz", import.meta.url), gzipSync(json));
