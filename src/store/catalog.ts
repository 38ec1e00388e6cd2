import { EDGE_INDEX, PRIMARY_INDEX } from "../indexes/definitions.ts";
import type { IndexDefinition } from "../indexes/index.ts";
import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import { describeValue, isArray, type ValueObject } from "../values/value.ts";
import { readSchema, type CollectionSchema } from "./collection-schema.ts";
import { parseKeyOptions, type KeyOptions } from "./key-generators.ts";

export interface CollectionDefinition {
  readonly id: string;
  readonly name: string;
  readonly isEdge: boolean;
  /** The documents are kept in memory only. */
  readonly isVolatile: boolean;
  /** Every write is recorded for `zutano/sync`, by the store's `Tracker`. */
  readonly isTracked?: boolean;
  readonly waitForSync: boolean;
  readonly cacheEnabled: boolean;
  readonly keyOptions: KeyOptions;
  readonly schema: CollectionSchema | null;
  readonly indexes: readonly IndexDefinition[];
}

/** Everything about a database but its documents. Plain JSON; a change makes a new one. */
export interface Catalog {
  /** The `version` that the app last opened the database with. */
  readonly appVersion: number;
  /** The id of the next collection or index. */
  readonly nextId: number;
  readonly collections: readonly CollectionDefinition[];
}

export const EMPTY_CATALOG: Catalog = { appVersion: 0, nextId: 100, collections: [] };

export function isSystemName(name: string): boolean {
  return name.startsWith("_");
}

export function checkCollectionName(name: unknown, isSystem: boolean): void {
  if (typeof name === "string" && (isSystem ? /^_[\w-]{0,255}$/ : /^[A-Za-z][\w-]{0,255}$/).test(name))
    return;
  throw new ArangoError(
    ErrorNum.illegalName,
    `illegal collection name ${describeValue(name)}: it must start with ${isSystem ? "an underscore" : "a letter"} ` +
      "and have at most 256 letters, digits, underscores and dashes",
  );
}

export function defineCollection(id: string, name: string, options: ValueObject): CollectionDefinition {
  checkCollectionName(name, options.isSystem === true && typeof name === "string" && isSystemName(name));
  const type = options.type ?? "document";
  const isEdge = type === 3 || type === "edge";
  if (!isEdge && type !== 2 && type !== "document") {
    throw new ArangoError(
      ErrorNum.collectionTypeInvalid,
      `unknown collection type ${describeValue(type)}; use 2 ("document") or 3 ("edge")`,
    );
  }
  const definition: CollectionDefinition = {
    id,
    name,
    isEdge,
    isVolatile: options.isVolatile === true,
    waitForSync: false,
    cacheEnabled: false,
    keyOptions: parseKeyOptions(options.keyOptions ?? null),
    schema: null,
    indexes: isEdge ? [PRIMARY_INDEX, EDGE_INDEX] : [PRIMARY_INDEX],
  };
  return withProperties(definition, options);
}

/** Applies the properties that may change after creation. Those that only tune a server are ignored. */
export function withProperties(
  definition: CollectionDefinition,
  properties: ValueObject,
): CollectionDefinition {
  const { waitForSync = definition.waitForSync, cacheEnabled = definition.cacheEnabled, schema } = properties;
  if (isArray(properties.computedValues) && properties.computedValues.length > 0) {
    throw new ArangoError(
      ErrorNum.notImplemented,
      "computedValues are not supported; set the attributes on saving",
    );
  }
  if (definition.isVolatile && waitForSync === true) {
    throw badParameter(`collection "${definition.name}" is volatile, so it cannot have waitForSync`);
  }
  return {
    ...definition,
    waitForSync: waitForSync === true,
    cacheEnabled: cacheEnabled === true,
    schema: schema === undefined ? definition.schema : readSchema(schema),
  };
}
