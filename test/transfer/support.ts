import { onTestFinished } from "vitest";
import { open, type Database, type ImportFileOptions, type ImportFileResult } from "../../src/node.ts";
import "../support/teardown.ts";

export type Content = string | Uint8Array;
export type Options = Partial<ImportFileOptions>;
export type Row = Record<string, unknown>;

export async function openEmpty(): Promise<Database> {
  const db = await open("files", { storage: "memory" });
  onTestFinished(() => db.close());
  return db;
}

export function fileOf(content: Content, name = ""): File {
  return new File([typeof content === "string" ? content : new Uint8Array(content)], name);
}

export async function rowsOf(db: Database, query: string): Promise<Row[]> {
  return (await db.query<Row>(query)).all();
}

/** Imports into a new database. The documents keep `_key` only if the options chose one. */
export async function imported(
  content: Content | File,
  options: Options = {},
): Promise<ImportFileResult & { documents: Row[] }> {
  const db = await openEmpty();
  const result = await db.importFile(content instanceof File ? content : fileOf(content), {
    collection: "t",
    ...options,
  });
  const documents = await rowsOf(
    db,
    `FOR d IN t RETURN UNSET(d, "_id", "_rev"${options.key ? "" : ', "_key"'})`,
  );
  return { ...result, documents };
}

export async function documentsIn(content: Content | File, options?: Options): Promise<Row[]> {
  return (await imported(content, options)).documents;
}

export function utf16(text: string, order: "le" | "be"): Buffer {
  const bytes = Buffer.from(text, "utf16le");
  return order === "le" ? bytes : bytes.swap16();
}

export function windows1252(text: string): Buffer {
  return Buffer.from(text.replaceAll("€", "\x80"), "latin1");
}
