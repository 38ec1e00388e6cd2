const KEY = /^[\w\-.@()+,=;$!*'%:]{1,254}$/;
const DOCUMENT_ID = /^[\w-]{1,256}\/[\w\-.@()+,=;$!*'%:]{1,254}$/;

/** Joined, because V8 would keep a concatenation in its parts, and copy it together when it is first read. */
export function documentId(collection: string, key: string): string {
  return [collection, key].join("/");
}

export function isValidKey(key: unknown): key is string {
  return typeof key === "string" && KEY.test(key);
}

/** Whether `id` has the form `collection/key`. */
export function isValidDocumentId(id: unknown): id is string {
  return typeof id === "string" && DOCUMENT_ID.test(id);
}
