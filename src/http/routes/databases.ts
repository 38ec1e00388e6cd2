import { describeDatabase, SYSTEM_DATABASE } from "../../engine/operations/about.ts";
import { ArangoError, ErrorNum } from "../../values/errors.ts";
import type { HttpCall, Routes } from "../call.ts";
import type { Databases } from "../databases.ts";
import { success } from "../reply.ts";

/** For requests that concern all databases, which only `_system` takes. */
export function allDatabases({ databaseName, server }: HttpCall): Databases {
  if (databaseName === SYSTEM_DATABASE) return server.databases;
  throw new ArangoError(
    ErrorNum.useSystemDatabase,
    "only _system takes this request; send it to /_db/_system",
  );
}

export const databaseRoutes: Routes = {
  "GET /_api/database": async (call) => success({ result: await allDatabases(call).names() }),
  "GET /_api/database/user": async ({ server }) => success({ result: await server.databases.names() }),
  "GET /_api/database/current": ({ databaseName }) => success({ result: describeDatabase(databaseName) }),
  "POST /_api/database": async (call) => {
    await allDatabases(call).create(call.body.object().name ?? null);
    return success({ result: true }, 201);
  },
  "DELETE /_api/database/:name": async (call, name) => {
    await allDatabases(call).drop(name);
    return success({ result: true });
  },
};
