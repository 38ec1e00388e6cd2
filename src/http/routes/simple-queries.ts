import type { SimpleQuery } from "../../engine/operations/simple-queries.ts";
import { badParameter } from "../../values/errors.ts";
import { describeValue, isObject, type ValueObject } from "../../values/value.ts";
import { checkCursorOptions } from "../../session/cursors.ts";
import type { HttpCall, Route, Routes } from "../call.ts";
import { success, type HttpReply } from "../reply.ts";
import { batchReply, queryOptions } from "./cursors.ts";

type SimpleRoute<Result> = (call: HttpCall, collection: string, body: ValueObject) => Promise<Result>;

function onCollection(route: SimpleRoute<HttpReply>): Route {
  return (call) => {
    const body = call.body.object();
    const collection = body.collection ?? call.parameter("collection");
    if (typeof collection === "string") return route(call, collection, body);
    throw badParameter('the request needs "collection", the name of a collection');
  };
}

function withCursor(typeOf: (body: ValueObject) => SimpleQuery["type"]): Route {
  return onCollection(async (call, collection, body) => {
    const options = { ...queryOptions(body), count: true };
    checkCursorOptions(options);
    const result = await call.run("simpleQuery", collection, { ...body, type: typeOf(body) } as SimpleQuery);
    return batchReply((await call.session()).cursors.open(result, options), 201);
  });
}

function withResult(route: SimpleRoute<object>): Route {
  return onCollection(async (...args) => success(await route(...args)));
}

function keyType({ type = "path" }: ValueObject): SimpleQuery["type"] {
  if (type === "id" || type === "key" || type === "path") return type;
  throw badParameter(`unknown type ${describeValue(type)}; use id, key or path`);
}

/** Older clients send the options beside the example. */
function optionsOf(body: ValueObject): ValueObject {
  return isObject(body.options) ? body.options : body;
}

function rewrite(operation: "replaceByExample" | "updateByExample"): Route {
  return withResult((call, collection, { example = null, newValue = null, ...body }) =>
    call.run(operation, collection, example, newValue, optionsOf(body)),
  );
}

export const simpleQueryRoutes: Routes = {
  "PUT /_api/simple/all": withCursor(() => "all"),
  "PUT /_api/simple/all-keys": withCursor(keyType),
  "PUT /_api/simple/by-example": withCursor(() => "byExample"),
  "PUT /_api/simple/range": withCursor(() => "range"),
  "PUT /_api/simple/near": withCursor(() => "near"),
  "PUT /_api/simple/within": withCursor(() => "within"),
  "PUT /_api/simple/within-rectangle": withCursor(() => "withinRectangle"),
  "PUT /_api/simple/fulltext": withCursor(() => "fulltext"),

  "PUT /_api/simple/any": withResult(async (call, collection) => ({
    document: await call.run("anyDocument", collection),
  })),
  "PUT /_api/simple/first-example": withResult(async (call, collection, { example = null }) => ({
    document: await call.run("firstExample", collection, example),
  })),
  "PUT /_api/simple/lookup-by-keys": withResult(async (call, collection, { keys = null }) => ({
    documents: await call.run("lookupByKeys", collection, keys),
  })),
  "PUT /_api/simple/remove-by-keys": withResult((call, collection, { keys = null, ...body }) =>
    call.run("removeByKeys", collection, keys, optionsOf(body)),
  ),
  "PUT /_api/simple/remove-by-example": withResult((call, collection, { example = null, ...body }) =>
    call.run("removeByExample", collection, example, optionsOf(body)),
  ),
  "PUT /_api/simple/replace-by-example": rewrite("replaceByExample"),
  "PUT /_api/simple/update-by-example": rewrite("updateByExample"),
};
