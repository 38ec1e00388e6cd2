import {
  dropCollection,
  redefineCollection,
  renameCollection,
  truncateCollection,
} from "../../store/catalog-changes.ts";
import { isSystemName, withProperties, type CollectionDefinition } from "../../store/catalog.ts";
import type { Collection } from "../../store/collection.ts";
import type { KeyOptions } from "../../store/key-generators.ts";
import type { CollectionSchema } from "../../store/collection-schema.ts";
import { crc32 } from "../../values/crc32.ts";
import { ArangoError, ErrorNum } from "../../values/errors.ts";
import type { Task } from "../../values/task.ts";
import type { StoredDocument, ValueObject } from "../../values/value.ts";
import type { OperationContext } from "./context.ts";
import { renameInGraphs, requireOutsideGraphs } from "./graph-definitions.ts";

export interface CollectionDescription {
  id: string;
  name: string;
  globallyUniqueId: string;
  /** Always 3, "loaded". */
  status: number;
  /** 2 for documents, 3 for edges. */
  type: 2 | 3;
  isSystem: boolean;
}

export interface CollectionProperties extends CollectionDescription {
  statusString: string;
  waitForSync: boolean;
  isVolatile: boolean;
  cacheEnabled: boolean;
  keyOptions: KeyOptions & { lastValue: number };
  schema: CollectionSchema | null;
  computedValues: null;
  syncByRevision: boolean;
  writeConcern: number;
}

export interface CollectionFigures {
  /** The documents' size as UTF-8 JSON. */
  documentsSize: number;
  /** `size` is an estimate, as if every index were built. */
  indexes: { count: number; size: number };
  cacheInUse: boolean;
  cacheSize: number;
  cacheUsage: number;
}

type Counted = CollectionProperties & { count: number };

const ESTIMATED_BYTES_PER_INDEX_ENTRY = 24;

function describe({ id, name, isEdge }: CollectionDefinition): CollectionDescription {
  return {
    id,
    name,
    globallyUniqueId: `z/${id}`,
    status: 3,
    type: isEdge ? 3 : 2,
    isSystem: isSystemName(name),
  };
}

function propertiesOf(
  { database }: OperationContext,
  definition: CollectionDefinition,
): CollectionProperties {
  const { waitForSync, isVolatile, cacheEnabled, keyOptions, schema } = definition;
  const lastValue = keyOptions.type === "autoincrement" ? database.store.lastKey(definition) : 0;
  return {
    ...describe(definition),
    statusString: "loaded",
    waitForSync,
    isVolatile,
    cacheEnabled,
    keyOptions: { ...keyOptions, lastValue },
    schema,
    computedValues: null,
    syncByRevision: true,
    writeConcern: 1,
  };
}

function counted(context: OperationContext, name: string): Counted {
  const collection = context.database.collection(name);
  return { ...propertiesOf(context, collection.definition), count: collection.count() };
}

function* sumOver(collection: Collection, measure: (document: StoredDocument) => number): Task<number> {
  let sum = 0;
  for (const { documents } of collection.chunks()) {
    for (const document of documents) if (document) sum += measure(document);
    yield;
  }
  return sum;
}

/** A checksum that does not depend on the order of the documents. */
function* checksumOf(collection: Collection, textOf: (document: StoredDocument) => string): Task<string> {
  const encoder = new TextEncoder();
  return String(yield* sumOver(collection, (document) => crc32(encoder.encode(textOf(document)))));
}

function revisionOf(collection: Collection): Task<string> {
  return checksumOf(collection, ({ _key, _rev }) => _key + _rev);
}

export const collectionOperations = {
  createCollection(context: OperationContext, name: string, options: ValueObject = {}): CollectionProperties {
    return propertiesOf(context, context.database.createCollection(name, options).definition);
  },

  listCollections({ database }: OperationContext, excludeSystem = true): CollectionDescription[] {
    return database
      .listCollections()
      .map(describe)
      .filter(({ isSystem }) => !(isSystem && excludeSystem));
  },

  describeCollection({ database }: OperationContext, name: string): CollectionDescription {
    return describe(database.collection(name).definition);
  },

  /** Reads the properties, after changing those that are given. */
  collectionProperties(context: OperationContext, name: string, changes?: ValueObject): CollectionProperties {
    const { definition } = context.database.collection(name);
    if (!changes) return propertiesOf(context, definition);
    return propertiesOf(context, redefineCollection(context.database, withProperties(definition, changes)));
  },

  countCollection: counted,

  *collectionFigures(
    context: OperationContext,
    name: string,
  ): Task<Counted & { figures: CollectionFigures }> {
    const collection = context.database.collection(name);
    const encoder = new TextEncoder();
    const documentsSize = yield* sumOver(
      collection,
      (document) => encoder.encode(JSON.stringify(document)).length,
    );
    const count = collection.indexes.length;
    const indexes = { count, size: count * collection.count() * ESTIMATED_BYTES_PER_INDEX_ENTRY };
    const figures = { documentsSize, indexes, cacheInUse: false, cacheSize: 0, cacheUsage: 0 };
    return { ...counted(context, name), figures };
  },

  /** An opaque text that changes when a document does. */
  *collectionRevision(
    context: OperationContext,
    name: string,
  ): Task<CollectionProperties & { revision: string }> {
    const collection = context.database.collection(name);
    return { ...propertiesOf(context, collection.definition), revision: yield* revisionOf(collection) };
  },

  *collectionChecksum(
    { database }: OperationContext,
    name: string,
    { withRevisions, withData }: { readonly withRevisions?: boolean; readonly withData?: boolean } = {},
  ): Task<CollectionDescription & { revision: string; checksum: string }> {
    const collection = database.collection(name);
    const checksum = yield* checksumOf(collection, ({ _key, _id, _rev, ...data }) =>
      JSON.stringify([_key, withRevisions && _rev, withData && data]),
    );
    return { ...describe(collection.definition), revision: yield* revisionOf(collection), checksum };
  },

  renameCollection({ database }: OperationContext, name: string, newName: string): CollectionDescription {
    const renamed = renameCollection(database, database.collection(name).definition, newName);
    renameInGraphs(database, name, newName);
    return describe(renamed);
  },

  truncateCollection(
    { database }: OperationContext,
    name: string,
    options: { readonly waitForSync?: boolean } = {},
  ): CollectionDescription {
    const { definition } = database.collection(name);
    truncateCollection(database, definition);
    if (options.waitForSync || definition.waitForSync) database.waitForSync = true;
    return describe(definition);
  },

  dropCollection(
    { database }: OperationContext,
    name: string,
    options: { readonly isSystem?: boolean } = {},
  ): { id: string } {
    const { definition } = database.collection(name);
    if (isSystemName(name) && !options.isSystem) {
      throw new ArangoError(
        ErrorNum.forbidden,
        `"${name}" is a system collection; pass isSystem: true to drop it`,
      );
    }
    requireOutsideGraphs(database, name);
    dropCollection(database, definition);
    return { id: definition.id };
  },
};
