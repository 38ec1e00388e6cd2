// Runs in the page: the codec of stored pages against JSON, on the same documents in the same portions.
import { PageWriter, readPage } from "../../../src/vpack/page.ts";
import { users } from "./data.js";

const PAGE_BYTES = 60_000;
// One for all runs, as in the worker.
const writer = new PageWriter();

/** `keep` gets each page in the writer's own buffer. */
function writePages(docs, keep = (page) => page.slice()) {
  const pages = [];
  for (const doc of docs) {
    writer.add(doc);
    if (writer.byteLength >= PAGE_BYTES) pages.push(keep(writer.finish()));
  }
  return [...pages, keep(writer.finish())];
}

export function measureCodec({ n, runs }) {
  const docs = users(n);
  const pages = writePages(docs);
  const portions = pages.map((page) => readPage(page));
  if (
    portions.flat().length !== n ||
    portions.flat().some((doc, i) => JSON.stringify(doc) !== JSON.stringify(docs[i]))
  ) {
    throw new Error("The pages do not hold the documents that were written");
  }
  const texts = portions.map((portion) => JSON.stringify(portion));
  const steps = {
    encode: () => writePages(docs),
    encodeInPlace: () => writePages(docs, (page) => page.length),
    stringify: () => portions.map((portion) => JSON.stringify(portion)),
    decode: () => pages.map((page) => readPage(page)),
    parse: () => texts.map((text) => JSON.parse(text)),
  };
  const times = Object.fromEntries(Object.keys(steps).map((name) => [name, []]));
  for (let run = 0; run < runs; run++) {
    for (const [name, step] of Object.entries(steps)) {
      // No step pays for the garbage of the one before it.
      globalThis.gc();
      const start = performance.now();
      step();
      times[name].push(performance.now() - start);
    }
  }
  return times;
}
