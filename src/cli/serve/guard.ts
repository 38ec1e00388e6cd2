import { failure, httpError, toResponse } from "../../http/reply.ts";
import { METHODS } from "../../http/server.ts";
import { describeValue } from "../../values/value.ts";
import type { SocketHandler } from "./adapter.ts";
import { hostnameOf, type ServeOptions } from "./options.ts";

const LOOPBACK_NAMES = ["localhost", "127.0.0.1", "[::1]"];
const EXPOSED_HEADERS = "etag, location, content-length, x-arango-async-id, x-arango-error-codes";

/**
 * Keeps web pages out, which any browser on this machine would otherwise let in: directly, which the
 * `Origin` header shows, or by pointing their own name at this address, which the `Host` header shows.
 */
export function guard(
  handle: (request: Request) => Promise<Response>,
  { allowedHosts, allowedOrigins }: Pick<ServeOptions, "allowedHosts" | "allowedOrigins">,
): SocketHandler {
  return async (request, localAddress) => {
    const refuse = (message: string): Response => toResponse(failure(httpError(403, message)), request);
    const host = request.headers.get("host") ?? "";
    const name = hostnameOf(host);
    const ownAddress = hostnameOf(localAddress.replace(/^::ffff:/, ""));
    if (!name || ![...LOOPBACK_NAMES, ...allowedHosts, ownAddress].includes(name)) {
      return refuse(`the host ${describeValue(host)} is not allowed; start the server with --allow-host`);
    }
    const origin = request.headers.get("origin");
    if (origin !== null && !allowedOrigins.includes(origin)) {
      return refuse(
        `the origin ${describeValue(origin)} is not allowed; start the server with --allow-origin`,
      );
    }
    const response = await handle(request);
    if (origin !== null) allowOrigin(origin, request, response.headers);
    if (response.status === 401 && !request.headers.has("x-omit-www-authenticate")) {
      response.headers.set("www-authenticate", 'Basic realm="Zutano", charset="UTF-8"');
    }
    return response;
  };
}

function allowOrigin(origin: string, request: Request, headers: Headers): void {
  headers.set("vary", "origin");
  headers.set("access-control-allow-origin", origin);
  headers.set("access-control-allow-credentials", "true");
  headers.set("access-control-expose-headers", EXPOSED_HEADERS);
  if (request.method !== "OPTIONS") return;
  headers.set("access-control-allow-methods", METHODS);
  headers.set("access-control-max-age", "1800");
  const wanted = request.headers.get("access-control-request-headers");
  if (wanted) headers.set("access-control-allow-headers", wanted);
}
