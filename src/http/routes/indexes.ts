import type { Routes } from "../call.ts";
import { success } from "../reply.ts";

export const indexRoutes: Routes = {
  "GET /_api/index": async (call) => {
    const indexes = await call.run("listIndexes", call.collectionParameter());
    return success({
      indexes,
      identifiers: Object.fromEntries(indexes.map((index) => [index.id as string, index])),
    });
  },
  "POST /_api/index": async (call) => {
    const index = await call.run("ensureIndex", call.collectionParameter(), call.body.object());
    return success(index, index.isNewlyCreated ? 201 : 200);
  },
  "GET /_api/index/:collection/:id": async (call, collection, id) =>
    success(await call.run("readIndex", collection, id)),
  "DELETE /_api/index/:collection/:id": async (call, collection, id) =>
    success(await call.run("dropIndex", collection, id)),
};
