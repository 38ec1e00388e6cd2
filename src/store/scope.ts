import { ArangoError, ErrorNum } from "../values/errors.ts";
import { isSystemName, type CollectionDefinition } from "./catalog.ts";

type Names = string | readonly string[];

/** The collections that an explicit transaction declares, by name. */
export interface DeclaredCollections {
  readonly read?: Names;
  readonly write?: Names;
  readonly exclusive?: Names;
  /** False forbids reading collections that are not declared. */
  readonly allowImplicit?: boolean;
}

/** Holds an explicit transaction to the collections that it declared. */
export class Scope {
  readonly declared: readonly CollectionDefinition[];
  readonly exclusive: readonly CollectionDefinition[];
  readonly writable: readonly CollectionDefinition[];
  readonly #allowImplicit: boolean;

  constructor(collections: DeclaredCollections, resolve: (name: string) => CollectionDefinition) {
    const resolveAll = (names: Names | undefined): CollectionDefinition[] =>
      [names ?? []].flat().map(resolve);
    this.exclusive = resolveAll(collections.exclusive);
    this.writable = [...resolveAll(collections.write), ...this.exclusive];
    this.declared = [...resolveAll(collections.read), ...this.writable];
    this.#allowImplicit = collections.allowImplicit !== false;
  }

  checkRead(collection: CollectionDefinition): void {
    // System collections, such as the graph definitions, are read on the user's behalf.
    if (!this.#allowImplicit && !isSystemName(collection.name))
      requireAmong(this.declared, collection, "read");
  }

  checkWrite(collection: CollectionDefinition): void {
    requireAmong(this.writable, collection, "write");
  }
}

function requireAmong(
  allowed: readonly CollectionDefinition[],
  collection: CollectionDefinition,
  use: string,
): void {
  if (allowed.some(({ id }) => id === collection.id)) return;
  throw new ArangoError(
    ErrorNum.unregisteredCollection,
    `the transaction did not declare collection "${collection.name}"; add it to its "${use}" collections`,
  );
}
