// A page is one VelocyPack array, `[names, ...values]`. `names` is an array of strings, and every object
// key in `values` is an index into it. Arrays and objects are in the compact form, without index tables,
// since a page is read from the front.
export { readPage, readPageValue, skimPage } from "./page-reader.ts";
export { PageWriter } from "./page-writer.ts";
