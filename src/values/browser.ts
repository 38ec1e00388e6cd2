/**
 * Told by an attribute that only Chromium's IndexedDB has, in pages and in every kind of worker. The user
 * agent's name would not do: it can be changed, and taking Firefox for Chromium loses data.
 */
export const IS_CHROMIUM =
  typeof IDBVersionChangeEvent === "function" && "dataLossMessage" in IDBVersionChangeEvent.prototype;
