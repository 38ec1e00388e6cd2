import type { CollectionAccess } from "../../store/access.ts";
import { decodeRevision } from "../../store/revisions.ts";
import { compareCodePoints } from "../../values/collation.ts";
import { isArray, isObject, type Value } from "../../values/value.ts";
import { wrongArgument, wrongArgumentError } from "./arguments.ts";
import type { AqlFunction, FunctionContext } from "./definition.ts";

/** The release of ArangoDB whose behaviour is matched. */
export const ARANGODB_VERSION = "3.12.0";

/** Finds a document by id, or also by key if a collection is given, to which an id must then belong. */
function findDocument(context: FunctionContext, id: Value, collection?: string): Value {
  if (typeof id !== "string") return null;
  const slash = id.indexOf("/");
  const name = slash < 0 ? collection : id.slice(0, slash);
  if (name === undefined || name !== (collection ?? name)) return null;
  return context.database.findCollection(name)?.get(id.slice(slash + 1)) ?? null;
}

function findDocuments(context: FunctionContext, ids: Value, collection?: string): Value {
  if (!isArray(ids)) return findDocument(context, ids, collection);
  const found: Value[] = [];
  for (const id of ids) {
    context.tick();
    const match = findDocument(context, id, collection);
    if (match !== null) found.push(match);
  }
  return found;
}

function lookUp(context: FunctionContext, first: Value, second?: Value): Value {
  if (second === undefined) return findDocuments(context, first);
  return typeof first === "string"
    ? findDocuments(context, second, first)
    : wrongArgument(context, "a collection", first);
}

function ofCollection(name: string, read: (collection: CollectionAccess) => Value): AqlFunction {
  function run(context: FunctionContext, collection: Value): Value {
    if (typeof collection !== "string") throw wrongArgumentError(name, "a collection", collection);
    return read(context.database.collection(collection));
  }
  return { name, arity: [1, 1], purity: "reads", collectionArguments: [0], run };
}

function collections({ database }: FunctionContext): Value {
  const listed = database.listCollections().map(({ id, name }) => ({ _id: id, name }));
  return listed.sort((a, b) => compareCodePoints(a.name, b.name));
}

function describeRevision(context: FunctionContext, revision: Value): Value {
  const decoded = typeof revision === "string" ? decodeRevision(revision) : undefined;
  if (!decoded) return wrongArgument(context, "the _rev of a document", revision);
  return { date: new Date(decoded.time).toISOString(), count: decoded.count };
}

/** Functions about the database, its clock, its collections and their documents. */
export const databaseFunctions: readonly AqlFunction[] = [
  { name: "DOCUMENT", arity: [1, 2], purity: "reads", collectionArguments: [0], run: lookUp },
  { name: "COLLECTIONS", arity: [0, 0], purity: "reads", run: collections },
  ofCollection("COLLECTION_COUNT", (collection) => collection.count()),
  ofCollection("SCHEMA_GET", (collection) => collection.schema),
  // An object here cannot hold a name twice, which is all else that ArangoDB checks.
  { name: "CHECK_DOCUMENT", arity: [1, 1], run: (_context, value) => isObject(value) },
  { name: "DECODE_REV", arity: [1, 1], run: describeRevision },
  { name: "CURRENT_DATABASE", arity: [0, 0], purity: "reads", run: ({ database }) => database.databaseName },
  { name: "CURRENT_USER", arity: [0, 0], run: () => null },
  { name: "DATE_NOW", arity: [0, 0], purity: "volatile", run: () => Date.now() },
  { name: "VERSION", arity: [0, 0], run: () => ARANGODB_VERSION },
];
