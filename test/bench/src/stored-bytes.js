// Adds up the origin's IndexedDB records. The size of the files would also count garbage that the
// browser has not compacted yet, and hide what it has compressed.

const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

function sizeOf(value) {
  if (typeof value === "string") return new TextEncoder().encode(value).length;
  if (typeof value !== "object" || value === null) return 8;
  // A view is stored with all of its buffer.
  if (ArrayBuffer.isView(value)) return value.buffer.byteLength;
  if (value instanceof ArrayBuffer) return value.byteLength;
  if (value instanceof Blob) return value.size;
  const members = Symbol.iterator in value ? [...value] : Object.entries(value).flat();
  return members.reduce((sum, member) => sum + sizeOf(member), 0);
}

export async function storedBytes() {
  let total = 0;
  for (const { name } of await indexedDB.databases()) {
    const db = await resultOf(indexedDB.open(name));
    const transaction = db.transaction(db.objectStoreNames);
    for (const store of db.objectStoreNames) {
      const request = transaction.objectStore(store).openCursor();
      for (let cursor; (cursor = await resultOf(request)); cursor.continue()) {
        total += sizeOf(cursor.key) + sizeOf(cursor.value);
      }
    }
    db.close();
  }
  return total;
}
