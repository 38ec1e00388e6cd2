import { badParameter } from "../../values/errors.ts";
import {
  describeValue,
  getAttribute,
  isArray,
  isObject,
  type Value,
  type ValueObject,
} from "../../values/value.ts";
import { type Batch, type CursorOptions } from "../../session/cursors.ts";
import type { HttpCall, Route, Routes } from "../call.ts";
import { success, type HttpReply } from "../reply.ts";

/** A request has some options at its top, and the rest under `options`. */
export function queryOptions(body: ValueObject): CursorOptions {
  const { options = null } = body;
  if (options !== null && !isObject(options)) {
    throw badParameter(`options must be an object, not ${describeValue(options)}`);
  }
  const atTop = ["count", "batchSize", "ttl", "memoryLimit"].filter(
    (name) => getAttribute(body, name) !== null,
  );
  return { ...options, ...Object.fromEntries(atTop.map((name) => [name, body[name]])) };
}

export function batchReply(batch: Batch, status: number): HttpReply {
  return success({ ...batch, cached: false }, status);
}

async function openCursor(
  call: HttpCall,
  text: Value,
  bindVars: Value,
  options: CursorOptions,
): Promise<HttpReply> {
  const { session, queries } = await call.database();
  const tracked = { text: typeof text === "string" ? text : "", bindVars, stream: options.stream === true };
  const batch = await queries.track(
    tracked,
    call.signal,
    (signal) => session.query(text, bindVars, options, { transactionId: call.transactionId, signal }),
    ({ id }) => (tracked.stream && id ? session.cursors.ended(id) : undefined),
  );
  return batchReply(batch, 201);
}

const nextBatch: Route = async (call, id, batchId?: string) =>
  batchReply(await (await call.session()).cursors.next(id, batchId), 200);

const killCursor: Route = async (call, id) => {
  (await call.session()).cursors.kill(id);
  return success({ id }, 202);
};

/** An export is a query over the whole collection. */
const exportCollection: Route = (call) => {
  const body = call.body.object();
  const { restrict = null, limit } = body;
  const type = restrict === null ? "exclude" : getAttribute(restrict, "type");
  const fields = restrict === null ? [] : getAttribute(restrict, "fields");
  if ((type !== "include" && type !== "exclude") || !isArray(fields)) {
    throw badParameter('restrict needs a type, "include" or "exclude", and an array of fields');
  }
  const text = `FOR d IN @@collection LIMIT @limit RETURN ${type === "include" ? "KEEP" : "UNSET"}(d, @fields)`;
  const bindVars = {
    "@collection": call.collectionParameter(),
    limit: limit || Number.MAX_SAFE_INTEGER,
    fields,
  };
  return openCursor(call, text, bindVars, queryOptions(body));
};

export const cursorRoutes: Routes = {
  "POST /_api/cursor": (call) => {
    const body = call.body.object();
    return openCursor(call, body.query ?? null, body.bindVars ?? null, queryOptions(body));
  },
  "POST /_api/cursor/:id": nextBatch,
  "PUT /_api/cursor/:id": nextBatch,
  "POST /_api/cursor/:id/:batch": nextBatch,
  "DELETE /_api/cursor/:id": killCursor,

  "POST /_api/export": exportCollection,
  "PUT /_api/export/:id": nextBatch,
  "DELETE /_api/export/:id": killCursor,
};
