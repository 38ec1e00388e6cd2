import { ARANGODB_VERSION } from "../../aql/functions/database.ts";
import { crc32 } from "../../values/crc32.ts";
import type { OperationContext } from "./context.ts";

export const SYSTEM_DATABASE = "_system";

/** Drivers check `server`, so this names the API, not who answers it. */
export const VERSION_INFO = { server: "arango", license: "community", version: ARANGODB_VERSION };

export interface DatabaseDescription {
  name: string;
  id: string;
  path: string;
  isSystem: boolean;
}

export function describeDatabase(name: string): DatabaseDescription {
  const isSystem = name === SYSTEM_DATABASE;
  return { name, id: String(isSystem ? 1 : crc32(new TextEncoder().encode(name))), path: "none", isSystem };
}

export const aboutOperations = {
  describeVersion: (_context: OperationContext): typeof VERSION_INFO => VERSION_INFO,
  describeDatabase: ({ database }: OperationContext): DatabaseDescription =>
    describeDatabase(database.databaseName),
};
