import type { HttpCall, Route, Routes } from "../call.ts";
import { success } from "../reply.ts";

function enveloped(read: (call: HttpCall, name: string) => Promise<object>): Route {
  return async (call, name) => success(await read(call, name));
}

const describe = enveloped((call, name) => call.run("describeCollection", name));

export const collectionRoutes: Routes = {
  "GET /_api/collection": enveloped(async (call) => ({
    result: await call.run("listCollections", call.flag("excludeSystem")),
  })),
  "POST /_api/collection": enveloped((call) => {
    const options = call.body.object();
    return call.run("createCollection", options.name as string, options);
  }),
  "GET /_api/collection/:name": describe,
  "DELETE /_api/collection/:name": enveloped((call, name) =>
    call.run("dropCollection", name, call.options(["isSystem"])),
  ),
  "GET /_api/collection/:name/properties": enveloped((call, name) => call.run("collectionProperties", name)),
  "PUT /_api/collection/:name/properties": enveloped((call, name) =>
    call.run("collectionProperties", name, call.body.object()),
  ),
  "GET /_api/collection/:name/count": enveloped((call, name) => call.run("countCollection", name)),
  "GET /_api/collection/:name/figures": enveloped((call, name) => call.run("collectionFigures", name)),
  "GET /_api/collection/:name/revision": enveloped((call, name) => call.run("collectionRevision", name)),
  "GET /_api/collection/:name/checksum": enveloped((call, name) =>
    call.run("collectionChecksum", name, call.options(["withRevisions", "withData"])),
  ),
  "PUT /_api/collection/:name/rename": enveloped((call, name) =>
    call.run("renameCollection", name, call.body.object().name as string),
  ),
  "PUT /_api/collection/:name/truncate": enveloped((call, name) =>
    call.run("truncateCollection", name, call.options(["waitForSync"])),
  ),
  "GET /_api/key-generators": () => ({
    status: 200,
    body: { keyGenerators: ["traditional", "autoincrement", "uuid", "padded"] },
  }),

  // Upkeep that a server may need. Here counts are exact, and loading and compacting happen by themselves.
  "PUT /_api/collection/:name/compact": describe,
  "PUT /_api/collection/:name/unload": describe,
  "PUT /_api/collection/:name/load": enveloped((call, name) => call.run("countCollection", name)),
  "PUT /_api/collection/:name/recalculateCount": enveloped(async (call, name) => ({
    result: true,
    count: (await call.run("countCollection", name)).count,
  })),
  "PUT /_api/collection/:name/loadIndexesIntoMemory": enveloped(async (call, name) => {
    await call.run("describeCollection", name);
    return { result: true };
  }),
};
