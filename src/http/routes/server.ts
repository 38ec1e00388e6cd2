import { ARANGODB_VERSION } from "../../aql/functions/database.ts";
import type { Routes } from "../call.ts";
import { httpError, success } from "../reply.ts";

/** Drivers check `server`, so it says what the API is and `details` says who answers. */
const VERSION = { server: "arango", license: "community", version: ARANGODB_VERSION };

const ENGINE = {
  name: "zutano",
  supports: { indexes: ["primary", "edge", "hash", "skiplist", "ttl", "persistent", "geo", "fulltext"] },
};

const version: Routes[string] = (call) => ({
  status: 200,
  body: call.flag("details")
    ? {
        ...VERSION,
        details: { "server-version": ARANGODB_VERSION, role: "SINGLE", mode: "server", engine: ENGINE.name },
      }
    : VERSION,
});

export const serverRoutes: Routes = {
  "GET /_api/version": version,
  "GET /_admin/version": version,
  "GET /_api/engine": () => ({ status: 200, body: ENGINE }),
  "GET /_admin/time": () => success({ time: Date.now() / 1000 }),
  "GET /_admin/server/availability": () => success({ mode: "default" }),
  "GET /_admin/server/mode": () => success({ mode: "default" }),
  "GET /_admin/server/role": () => success({ role: "SINGLE", mode: "default" }),
  "GET /_admin/status": () => ({
    status: 200,
    body: {
      ...VERSION,
      mode: "server",
      operationMode: "server",
      foxxApi: false,
      serverInfo: { role: "SINGLE", maintenance: false, readOnly: false, writeOpsEnabled: true },
    },
  }),

  /** Without a password any login succeeds, so that an app that logs in runs unchanged. */
  "POST /_open/auth": ({ body, server }) => {
    const { username, password } = body.object();
    if (typeof username !== "string" || typeof password !== "string") {
      throw httpError(400, "a login needs a username and a password, both strings");
    }
    return { status: 200, body: { jwt: server.authenticator?.logIn(username, password) ?? "unchecked" } };
  },
};
