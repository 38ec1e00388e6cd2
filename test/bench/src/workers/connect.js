// An adapter whose methods all run in a worker. The worker exposes open() and those methods.
import { wrap } from "comlink";
import { chunks } from "../util.js";

export async function connect(worker) {
  const remote = wrap(worker);
  const methods = Object.fromEntries((await remote.open()).map((name) => [name, remote[name]]));
  // Bulk data crosses in chunks, to keep the main thread free.
  const bulk = (name) => async (docs) => {
    for (const chunk of chunks(docs)) await remote.receive(chunk);
    await remote[name]();
  };
  return {
    ...methods,
    load: bulk("load"),
    loadEdges: bulk("loadEdges"),
    indexGeo: () => remote.indexGeo(),
    indexText: () => remote.indexText(),
  };
}
