// A database's IndexedDB records as JSON. Each function stands alone, so that it can also run in a page.

/**
 * @typedef {{ store: string, key: IDBValidKey, value: string | number }} RawRecord Bytes are in base64.
 * @typedef {{ name: string, keyPath: string, unique: boolean }} RawIndex
 * @typedef {{ version: number, stores: Record<string, RawIndex[]>, records: RawRecord[] }} RawDatabase
 */

/**
 * @param {string} name
 * @returns {Promise<RawDatabase>}
 */
export async function readRaw(name) {
  const resultOf = (request) =>
    new Promise((resolve, reject) => {
      request.onsuccess = () => resolve(request.result);
      request.onerror = () => reject(request.error);
    });
  const toText = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const database = await resultOf(indexedDB.open(`zutano:${name}`));
  const raw = { version: database.version, stores: {}, records: [] };
  const transaction = database.transaction([...database.objectStoreNames]);
  for (const store of database.objectStoreNames) {
    const source = transaction.objectStore(store);
    raw.stores[store] = [...source.indexNames]
      .map((index) => source.index(index))
      .map(({ name, keyPath, unique }) => ({ name, keyPath, unique }));
    const [keys, values] = await Promise.all([source.getAllKeys(), source.getAll()].map(resultOf));
    values.forEach((value, i) => {
      raw.records.push({ store, key: keys[i], value: typeof value === "number" ? value : toText(value) });
    });
  }
  database.close();
  return raw;
}

/**
 * Creates a database from its records.
 *
 * @param {RawDatabase & { name: string }} raw
 * @returns {Promise<void>}
 */
export function writeRaw({ name, version, stores, records }) {
  const toBytes = (text) => Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
  const request = indexedDB.open(`zutano:${name}`, version);
  request.onupgradeneeded = () => {
    for (const [store, indexes] of Object.entries(stores)) {
      const created = request.result.createObjectStore(store);
      for (const { name, keyPath, unique } of indexes) created.createIndex(name, keyPath, { unique });
    }
    for (const { store, key, value } of records) {
      request.transaction.objectStore(store).put(typeof value === "number" ? value : toBytes(value), key);
    }
  };
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result.close());
    request.onerror = () => reject(request.error);
  });
}

/**
 * The record with one bit flipped: in the middle of its bytes, or for the stamp in its key.
 *
 * @param {RawRecord} record
 * @returns {RawRecord}
 */
export function withFlippedBit(record) {
  const flip = (text) => {
    const at = text.length >> 1;
    return text.slice(0, at) + String.fromCharCode(text.charCodeAt(at) ^ 1) + text.slice(at + 1);
  };
  return typeof record.value === "number"
    ? { ...record, key: flip(record.key) }
    : { ...record, value: btoa(flip(atob(record.value))) };
}
