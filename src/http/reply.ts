import { ArangoError, ErrorNum, toArangoError } from "../values/errors.ts";
import { encode } from "../vpack/encode.ts";

export const VELOCYPACK = "application/x-velocypack";

/** A response before its body is encoded. */
export interface HttpReply {
  readonly status: number;
  readonly body?: unknown;
  readonly headers?: Readonly<Record<string, string>>;
}

/** The envelope of most replies. */
export function success(fields: object, status = 200): HttpReply {
  return { status, body: { error: false, code: status, ...fields } };
}

export function failure(thrown: unknown): HttpReply {
  const error = toArangoError(thrown);
  const { document, ...fields } = error.toJSON();
  return { status: error.code, body: { ...fields, ...document }, headers: document ? etagOf(document) : {} };
}

export function etagOf({ _rev }: { readonly _rev: string }): Record<string, string> {
  return { etag: `"${_rev}"` };
}

/** An error of the HTTP layer, which ArangoDB numbers by its status. */
export function httpError(status: 400 | 401 | 403 | 404 | 405, message: string): ArangoError {
  return new ArangoError(status, message, { code: status });
}

export function notSupported(feature: string): ArangoError {
  return new ArangoError(
    ErrorNum.notImplemented,
    `${feature}: not supported by Zutano; this needs an ArangoDB server`,
  );
}

/** Encodes a reply as the `Accept` header of `request` asks. */
export function toResponse({ status, body, headers }: HttpReply, request?: Request): Response {
  const allHeaders = new Headers({
    "cache-control": "no-store",
    "x-content-type-options": "nosniff",
    ...headers,
  });
  if (body === undefined || status === 304) return new Response(null, { status, headers: allHeaders });
  const isBinary = request?.headers.get("accept")?.toLowerCase().includes(VELOCYPACK);
  const bytes = isBinary ? encode(body) : new TextEncoder().encode(JSON.stringify(body));
  allHeaders.set("content-type", isBinary ? VELOCYPACK : "application/json; charset=utf-8");
  allHeaders.set("content-length", String(bytes.length));
  return new Response(request?.method === "HEAD" ? null : bytes, { status, headers: allHeaders });
}
