import { describeIndex } from "../../indexes/definitions.ts";
import type { IndexDefinition } from "../../indexes/index.ts";
import { dropIndex, ensureIndex } from "../../store/catalog-changes.ts";
import type { Collection } from "../../store/collection.ts";
import { ArangoError, ErrorNum } from "../../values/errors.ts";
import type { Task } from "../../values/task.ts";
import { describeValue, getAttribute, isObject, type Value, type ValueObject } from "../../values/value.ts";
import type { OperationContext } from "./context.ts";

function describe(collection: Collection, index: IndexDefinition): ValueObject {
  const distinct = index.unique ? undefined : collection.distinctKeys(index);
  const selectivity = distinct ? Math.min(1, distinct / collection.count()) : undefined;
  return describeIndex(index, collection.name, selectivity);
}

/** The index that a selector names: an id, a name, either after `collection/`, or an object with one. */
export function findIndex(collection: Collection, selector: Value): IndexDefinition {
  const handle = isObject(selector)
    ? (getAttribute(selector, "id") ?? getAttribute(selector, "name"))
    : selector;
  if (typeof handle !== "string" && typeof handle !== "number") {
    throw new ArangoError(
      ErrorNum.indexHandleBad,
      `${describeValue(selector)} names no index; pass its id or name`,
    );
  }
  const text = String(handle);
  const wanted = text.startsWith(`${collection.name}/`) ? text.slice(collection.name.length + 1) : text;
  if (wanted.includes("/")) {
    throw new ArangoError(
      ErrorNum.crossCollectionRequest,
      `index "${text}" is not in collection "${collection.name}"`,
    );
  }
  const index = collection.indexes.find(({ id, name }) => id === wanted || name === wanted);
  if (index) return index;
  throw new ArangoError(
    ErrorNum.indexNotFound,
    `index not found: collection "${collection.name}" has no "${wanted}"`,
  );
}

export const indexOperations = {
  *ensureIndex({ database }: OperationContext, name: string, options: ValueObject): Task<ValueObject> {
    const { index, isNewlyCreated } = yield* ensureIndex(
      database,
      database.collection(name).definition,
      options,
    );
    return { ...describe(database.collection(name), index), isNewlyCreated };
  },

  listIndexes({ database }: OperationContext, name: string): ValueObject[] {
    const collection = database.collection(name);
    return collection.indexes.map((index) => describe(collection, index));
  },

  readIndex({ database }: OperationContext, name: string, selector: Value): ValueObject {
    const collection = database.collection(name);
    return describe(collection, findIndex(collection, selector));
  },

  dropIndex({ database }: OperationContext, name: string, selector: Value): { id: string } {
    const collection = database.collection(name);
    const index = findIndex(collection, selector);
    dropIndex(database, collection.definition, index);
    return { id: `${name}/${index.id}` };
  },
};
