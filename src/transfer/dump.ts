import { md5 } from "@noble/hashes/legacy.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { collectionOperations } from "../engine/operations/collections.ts";
import type { OperationContext } from "../engine/operations/context.ts";
import { isBuiltIn } from "../indexes/kinds.ts";
import type { Value, ValueObject } from "../values/value.ts";
import { documentsOf, exportRows } from "./export.ts";
import type { Transact } from "./import-file.ts";
import { Pacer } from "./pacer.ts";
import { writeZip } from "./zip.ts";

/** One collection, as a dump holds it. */
export interface DumpedCollection<Documents = readonly ValueObject[]> {
  readonly name: string;
  readonly parameters: ValueObject;
  readonly indexes: readonly Value[];
  readonly documents: Documents;
}

interface Snapshot {
  readonly database: string;
  readonly appVersion: number;
  readonly collections: readonly DumpedCollection[];
}

/** The hash keeps apart names that differ only in case. */
export function fileStemOf(collection: string): string {
  return `${collection}_${bytesToHex(md5(new TextEncoder().encode(collection)))}`;
}

export function dumpCollection(context: OperationContext, name: string): DumpedCollection {
  const collection = context.database.collection(name);
  // The id is unique only in this database, and a server must not take it for one of its own.
  const { globallyUniqueId: _local, ...parameters } = collectionOperations.collectionProperties(
    context,
    name,
  );
  const indexes = collection.indexes.filter((index) => !isBuiltIn(index));
  const structure = JSON.parse(JSON.stringify({ indexes, parameters })) as Pick<
    DumpedCollection,
    "indexes" | "parameters"
  >;
  return { name, ...structure, documents: documentsOf(collection) };
}

function takeSnapshot(context: OperationContext): Snapshot {
  const { database } = context;
  const collections = database.listCollections().map(({ name }) => dumpCollection(context, name));
  return { database: database.databaseName, appVersion: database.store.catalog.appVersion, collections };
}

async function* filesOf(
  { database, appVersion, collections }: Snapshot,
  pacer: Pacer,
): AsyncGenerator<[string, Blob]> {
  const jsonFile = (content: object): Blob => new Blob([JSON.stringify(content)]);
  yield ["dump.json", jsonFile({ database, useEnvelope: false, zutano: { appVersion } })];
  yield ["ENCRYPTION", new Blob(["none"])];
  for (const { name, indexes, parameters, documents } of collections) {
    yield [`${fileStemOf(name)}.structure.json`, jsonFile({ indexes, parameters })];
    yield [`${fileStemOf(name)}.data.json`, await pacer.run(exportRows(documents, "jsonl"))];
  }
}

/** Every collection as of one moment, zipped in the layout of arangodump's folder. */
export async function dump(transact: Transact, signal?: AbortSignal): Promise<Blob> {
  const pacer = new Pacer(signal);
  return writeZip(filesOf(await transact(takeSnapshot), pacer), pacer);
}
