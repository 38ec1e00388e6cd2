import { expect, onTestFinished } from "vitest";
import { open, type Database, type OpenOptions } from "../../src/node.ts";
import "./teardown.ts";

/** Opens a database that is closed when the test ends. */
export async function openForTest(name: string, options: OpenOptions = {}): Promise<Database> {
  const db = await open(name, options);
  onTestFinished(() => db.close({ force: true }));
  return db;
}

export function openInMemory(collections: OpenOptions["collections"] = { notes: {} }): Promise<Database> {
  return openForTest("test", { storage: "memory", collections });
}

export async function rows<Row = unknown>(db: Database, query: string, bindVars = {}): Promise<Row[]> {
  return (await db.query<Row>(query, bindVars)).all();
}

/** What `expect(...).rejects.toMatchObject` needs to check an error number and part of the message. */
export function failure(errorNum: number, messagePart = "") {
  return { isArangoError: true, errorNum, message: expect.stringContaining(messagePart) };
}
