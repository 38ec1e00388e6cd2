import type {
  DocumentOptions,
  FailureReport,
  ReadOptions,
  WriteReport,
} from "../../engine/operations/documents.ts";
import { describeValue, isArray } from "../../values/value.ts";
import type { HttpCall, Route, Routes } from "../call.ts";
import { etagOf, httpError, success, type HttpReply } from "../reply.ts";

interface Written<Result> {
  readonly status: number;
  readonly result: Result;
}

const WRITE_FLAGS = [
  "waitForSync",
  "returnNew",
  "returnOld",
  "silent",
  "overwrite",
  "keepNull",
  "mergeObjects",
  "ignoreRevs",
  "skipDocumentValidation",
];
const IMPORT_FLAGS = [
  "waitForSync",
  "overwrite",
  "overwriteCollectionPrefix",
  "complete",
  "details",
  "ignoreMissing",
];
const IMPORT_TYPES = ["", "documents", "list", "array", "auto"];

export function preconditions({ headers }: HttpCall): ReadOptions {
  const revisionIn = (name: string): string | undefined => headers.get(name)?.replace(/^"(.*)"$/, "$1");
  return { ifMatch: revisionIn("if-match"), ifNoneMatch: revisionIn("if-none-match") };
}

function bulkOptions(call: HttpCall): DocumentOptions {
  return call.options(WRITE_FLAGS, ["overwriteMode", "versionAttribute"]);
}

export function writeOptions(call: HttpCall): DocumentOptions {
  return { ...bulkOptions(call), ifMatch: preconditions(call).ifMatch };
}

function one(call: HttpCall, { status, result }: Written<WriteReport>): HttpReply {
  const path = `/_db/${encodeURIComponent(call.databaseName)}/_api/document/${encodeURI(result._id)}`;
  const headers = { ...etagOf(result), location: call.server.basePath + path };
  return { status, headers, body: call.flag("silent") ? {} : result };
}

function many(
  call: HttpCall,
  { status, result }: Written<readonly (WriteReport | FailureReport)[]>,
): HttpReply {
  const counts = new Map<number, number>();
  for (const report of result) {
    if ("errorNum" in report) counts.set(report.errorNum, (counts.get(report.errorNum) ?? 0) + 1);
  }
  const codes = [...counts].map((pair) => pair.join(":")).join(",");
  const body = call.flag("silent") && result.length === 0 ? {} : result;
  return { status, body, headers: codes ? { "x-arango-error-codes": codes } : {} };
}

const insert: Route = async (call, collection) => {
  const body = call.body.value();
  return isArray(body)
    ? many(call, await call.write(201, "insertDocuments", collection, body, bulkOptions(call)))
    : one(call, await call.write(201, "insertDocument", collection, body, bulkOptions(call)));
};

function changeOne(operation: "updateDocument" | "replaceDocument"): Route {
  return async (call, collection, key) =>
    one(call, await call.write(201, operation, collection, key, call.body.value(), writeOptions(call)));
}

function changeMany(
  operation: "updateDocuments" | "replaceDocuments" | "removeDocuments",
  syncedStatus: 200 | 201,
): Route {
  return async (call, collection) =>
    many(call, await call.write(syncedStatus, operation, collection, call.body.value(), bulkOptions(call)));
}

const replaceMany = changeMany("replaceDocuments", 201);

export const documentRoutes: Routes = {
  "GET /_api/document/:collection/:key": async (call, collection, key) => {
    const document = await call.run("readDocument", collection, key, preconditions(call));
    return { status: 200, body: document, headers: document ? etagOf(document) : {} };
  },
  "PUT /_api/document/:collection/:key": changeOne("replaceDocument"),
  "PATCH /_api/document/:collection/:key": changeOne("updateDocument"),
  "DELETE /_api/document/:collection/:key": async (call, collection, key) =>
    one(call, await call.write(200, "removeDocument", collection, key, writeOptions(call))),

  "POST /_api/document": (call) => insert(call, call.collectionParameter()),
  "POST /_api/document/:collection": insert,
  "PUT /_api/document/:collection": async (call, collection) => {
    if (!call.flag("onlyget")) return replaceMany(call, collection);
    const options = call.options(["ignoreRevs"]);
    return { status: 200, body: await call.run("readDocuments", collection, call.body.value(), options) };
  },
  "PATCH /_api/document/:collection": changeMany("updateDocuments", 201),
  "DELETE /_api/document/:collection": changeMany("removeDocuments", 200),

  "GET /_api/edges/:collection": async (call, collection) => {
    const direction = call.parameter("direction") || "any";
    if (direction !== "in" && direction !== "out" && direction !== "any") {
      throw httpError(400, `unknown direction ${describeValue(direction)}; use in, out or any`);
    }
    return success(await call.run("readEdges", collection, call.parameter("vertex") ?? null, direction));
  },

  "POST /_api/import": async (call) => {
    const type = call.parameter("type") ?? "";
    if (!IMPORT_TYPES.includes(type)) {
      throw httpError(
        400,
        `unknown type ${describeValue(type)}; use documents, list or auto, or none for rows`,
      );
    }
    const data = call.body.isVelocyPack ? call.body.value() : call.body.text();
    const options = call.options(IMPORT_FLAGS, ["type", "fromPrefix", "toPrefix", "onDuplicate"]);
    return {
      status: 201,
      body: await call.run("importDocuments", call.collectionParameter(), data, options),
    };
  },
};
