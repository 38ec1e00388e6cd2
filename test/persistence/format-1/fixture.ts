import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import type { RawDatabase } from "../../support/raw-storage.js";

/** The records that write.js left in IndexedDB. */
export const RECORDS: RawDatabase = JSON.parse(
  gunzipSync(readFileSync(new URL("database.json.gz", import.meta.url))).toString(),
);

/** Its documents in their order, without `_id` and `_rev`. */
export const DOCUMENTS: Record<string, object[]> = {
  people: [
    { _key: "ada", name: "Ada", born: 1815, home: [-0.13, 51.51], bio: "notes on the analytical engine" },
    { _key: "emmy", name: "Emmy", born: 1882, home: [11, 49.6], bio: "rings and ideals" },
    { _key: "mary", name: "Mary", born: 1780 },
  ],
  knows: [
    { _key: "first", _from: "people/ada", _to: "people/emmy" },
    { _key: "second", _from: "people/mary", _to: "people/ada" },
  ],
  files: [
    { _key: "split", text: "añb€".repeat(20_000) },
    { _key: "values", all: [null, true, -1, 0.1, 2 ** 53, -1e300, "", "\0😀", [[]], { ["__proto__"]: {} }] },
    { _key: "logged", text: "z".repeat(70_000) },
  ],
  tickets: [{ _key: "10" }, { _key: "15" }],
  cache: [],
};

/** As JSON text, in which the order of attributes counts and `__proto__` is an ordinary name. */
export function documentsQuery(collection: string): string {
  return `RETURN JSON_STRINGIFY(FOR d IN ${collection} RETURN UNSET(d, "_id", "_rev"))`;
}
