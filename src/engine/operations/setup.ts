import { ensureIndex, redefineCollection, salvageCollection } from "../../store/catalog-changes.ts";
import { withProperties } from "../../store/catalog.ts";
import type { Transaction } from "../../store/transaction.ts";
import { ArangoError, badParameter, ErrorNum } from "../../values/errors.ts";
import type { Task } from "../../values/task.ts";
import { isArray, isObject, type ValueArray, type ValueObject } from "../../values/value.ts";
import type { OperationContext } from "./context.ts";

/** What salvaging did to one damaged collection. */
export interface SalvageReport {
  collection: string;
  /** How many documents were intact. */
  recovered: number;
  /** What could not be read. */
  lost: string;
}

/** What `open` was told about one collection. */
export interface Declaration {
  readonly name: string;
  readonly options: ValueObject;
  readonly indexes: ValueArray;
}

export function declarationsOf(collections: ValueObject): Declaration[] {
  return Object.entries(collections).map(([name, options]) => {
    const indexes = isObject(options) ? (options.indexes ?? []) : null;
    if (isObject(options) && isArray(indexes)) return { name, options, indexes };
    throw badParameter(`collections.${name} must be an object such as { type: "edge", indexes: [] }`);
  });
}

/** Creates the collection and its indexes if they are missing, and applies a changed `schema` or `waitForSync`. */
export function* ensureDeclared(database: Transaction, { name, options, indexes }: Declaration): Task<void> {
  const { definition } = database.findCollection(name) ?? database.createCollection(name, options);
  if (options.type !== undefined && definition.isEdge !== (options.type === "edge" || options.type === 3))
    throw new ArangoError(ErrorNum.collectionTypeInvalid, `collection "${name}" exists with another type`);
  const wanted = withProperties(definition, options);
  if (JSON.stringify(wanted) !== JSON.stringify(definition)) redefineCollection(database, wanted);
  for (const index of indexes) yield* ensureIndex(database, database.collection(name).definition, index);
}

/** The operations behind the options of `open`. */
export const setupOperations = {
  createMissingCollections({ database }: OperationContext, collections: ValueObject): null {
    for (const { name, options } of declarationsOf(collections)) {
      if (!database.findCollection(name)) database.createCollection(name, options);
    }
    return null;
  },

  *ensureCollections({ database }: OperationContext, collections: ValueObject): Task<null> {
    for (const declaration of declarationsOf(collections)) yield* ensureDeclared(database, declaration);
    return null;
  },

  salvage({ database }: OperationContext): SalvageReport[] {
    return database.listCollections().flatMap((definition) => {
      const lost = salvageCollection(database, definition);
      const collection = definition.name;
      return lost === undefined
        ? []
        : [{ collection, recovered: database.collection(collection).count(), lost }];
    });
  },
};
