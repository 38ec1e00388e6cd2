import { VERSION_INFO } from "../../engine/operations/about.ts";
import { INDEX_TYPES } from "../../indexes/definitions.ts";
import type { Route, Routes, ServerState } from "../call.ts";
import { httpError, success, type HttpReply } from "../reply.ts";

const ENGINE = {
  name: "zutano",
  supports: { indexes: INDEX_TYPES },
};

const version: Route = (call) => ({
  status: 200,
  body: call.flag("details")
    ? {
        ...VERSION_INFO,
        details: {
          "server-version": VERSION_INFO.version,
          role: "SINGLE",
          mode: "server",
          engine: ENGINE.name,
        },
      }
    : VERSION_INFO,
});

function tokenReply({ authenticator }: ServerState): HttpReply {
  return { status: 200, body: { jwt: authenticator?.issueToken() ?? "unchecked" } };
}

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
      ...VERSION_INFO,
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
    server.authenticator?.checkLogin(username, password);
    return tokenReply(server);
  },
  "POST /_open/auth/renew": ({ headers, server }) => {
    server.authenticator?.check(headers.get("authorization"));
    return tokenReply(server);
  },
};
