// Geo only; main thread, a static index, nothing persisted.
import { around } from "geokdbush";
import KDBush from "kdbush";

export function open() {
  let docs, index;
  return {
    indexGeo(users) {
      docs = users;
      index = new KDBush(docs.length);
      for (const d of docs) index.add(d.lon, d.lat);
      index.finish();
    },
    nearest: (at, limit) => around(index, at.lon, at.lat, limit).map((i) => docs[i]),
  };
}
