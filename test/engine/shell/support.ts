import { createDatabase, isArangoError, type Shell } from "../../../src/engine/index.ts";
import "../../support/teardown.ts";

type Anything = Record<string, unknown>;

/** A database with the document collections `items` and `others`, and the edge collection `links`. */
export function shell(): Shell<Record<"items" | "others" | "links", Anything>> {
  const db = createDatabase<Record<"items" | "others" | "links", Anything>>();
  db._create("items");
  db._create("others");
  db._createEdgeCollection("links");
  return db;
}

export function errorNumOf(call: () => unknown): number | "no error" {
  try {
    call();
  } catch (error) {
    if (isArangoError(error)) return error.errorNum;
    throw error;
  }
  return "no error";
}

export function keysOf(documents: Iterable<{ _key: string }>): string {
  return Array.from(documents, ({ _key }) => _key).join(" ");
}
