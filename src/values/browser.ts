/** Told by a function that only Chromium has, in pages and in workers. */
export const IS_CHROMIUM = "webkitRequestFileSystem" in globalThis;
