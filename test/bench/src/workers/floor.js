// No database: the least that any worker behind Comlink pays for a write to IndexedDB, and for a read from memory.
// A write is one request in a transaction that commits at once, with no index, checksum or regard for other tabs.
import { chunks } from "../util.js";
import { serve } from "./serve.js";

const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

serve(async () => {
  const opening = indexedDB.open("floor");
  opening.onupgradeneeded = () => opening.result.createObjectStore("batches");
  const db = await resultOf(opening);
  const batches = await resultOf(db.transaction("batches").objectStore("batches").getAll());
  const byKey = new Map(batches.flat().map((doc) => [doc._key, doc]));
  function store(lists) {
    const transaction = db.transaction("batches", "readwrite", { durability: "relaxed" });
    for (const docs of lists) {
      transaction.objectStore("batches").add(docs, docs[0]._key);
      for (const doc of docs) byKey.set(doc._key, doc);
    }
    transaction.commit();
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve();
      transaction.onabort = () => reject(transaction.error);
    });
  }
  return {
    load: (docs) => store(chunks(docs, 200)),
    insert: (doc) => store([[doc]]),
    count: () => byKey.size,
    get: (key) => byKey.get(key),
  };
});
