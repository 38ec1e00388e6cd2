const KEY = /^[\w\-.@()+,=;$!*'%:]{1,254}$/;
const DOCUMENT_ID = /^[\w-]{1,256}\/[\w\-.@()+,=;$!*'%:]{1,254}$/;

export function isValidKey(key: unknown): key is string {
  return typeof key === "string" && KEY.test(key);
}

/** Whether `id` has the form `collection/key`. */
export function isValidDocumentId(id: unknown): id is string {
  return typeof id === "string" && DOCUMENT_ID.test(id);
}
