import { md5 } from "@noble/hashes/legacy.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { collectionOperations } from "../engine/operations/collections.ts";
import type { OperationContext } from "../engine/operations/context.ts";
import type { StoredDocument } from "../values/value.ts";
import { documentsOf, exportRows } from "./export.ts";
import type { Transact } from "./import-file.ts";
import { writeZip } from "./zip.ts";

interface Snapshot {
  readonly database: string;
  readonly collections: readonly { name: string; structure: object; documents: StoredDocument[] }[];
}

/** The hash keeps apart names that differ only in case. */
export function fileStemOf(collection: string): string {
  return `${collection}_${bytesToHex(md5(new TextEncoder().encode(collection)))}`;
}

function takeSnapshot(context: OperationContext): Snapshot {
  const collections = context.database.listCollections().map(({ name, indexes }) => {
    // The id is unique only in this database, and a server must not take it for one of its own.
    const { globallyUniqueId: _local, ...parameters } = collectionOperations.collectionProperties(
      context,
      name,
    );
    const structure = {
      indexes: indexes.filter(({ type }) => type !== "primary" && type !== "edge"),
      parameters,
    };
    return { name, structure, documents: documentsOf(context.database.collection(name)) };
  });
  return { database: context.database.databaseName, collections };
}

function* filesOf({ database, collections }: Snapshot): Generator<[string, Blob]> {
  yield ["dump.json", new Blob([JSON.stringify({ database, useEnvelope: false })])];
  yield ["ENCRYPTION", new Blob(["none"])];
  for (const { name, structure, documents } of collections) {
    yield [`${fileStemOf(name)}.structure.json`, new Blob([JSON.stringify(structure)])];
    yield [`${fileStemOf(name)}.data.json`, exportRows(documents, "jsonl")];
  }
}

/** Every collection as of one moment, zipped in the layout of arangodump's folder. */
export async function dump(transact: Transact): Promise<Blob> {
  return writeZip(filesOf(await transact(takeSnapshot)));
}
