import type { QueryOptions } from "../aql/query-types.ts";
import { dump } from "../transfer/dump.ts";
import { checkExportFormat, documentsOf, exportRows } from "../transfer/export.ts";
import { importFile, type Transact } from "../transfer/import-file.ts";
import { previewFile } from "../transfer/read-file.ts";
import { restore } from "../transfer/restore.ts";
import type * as Files from "../transfer/types.ts";
import { isObject, type Value } from "../values/value.ts";
import type { CallContext } from "./methods.ts";

function transactOf({ session, transactionId }: CallContext): Transact {
  return (work) => session.transact(work, transactionId);
}

function callOptionsOf({ signal, notify }: CallContext): Files.FileCallOptions {
  return { signal, onProgress: notify };
}

/** The methods that take or give a file. */
export const fileMethods = {
  importFile: (context: CallContext, options: Files.ImportFileOptions): Promise<Files.ImportFileResult> =>
    importFile(transactOf(context), context.attachment, { ...options, ...callOptionsOf(context) }),

  previewFile: (context: CallContext, options: Files.ReadFileOptions): Promise<Files.FilePreview> =>
    previewFile(context.attachment, { ...options, ...callOptionsOf(context) }),

  restore: (context: CallContext, options: Files.RestoreOptions): Promise<Files.RestoreResult> =>
    restore(transactOf(context), context.attachment, { ...options, ...callOptionsOf(context) }),

  dump: (context: CallContext): Promise<Blob> => dump(transactOf(context)),

  async exportCollection(context: CallContext, name: string, options?: Files.ExportOptions): Promise<Blob> {
    const format = checkExportFormat(options?.format);
    return exportRows(
      await transactOf(context)(({ database }) => documentsOf(database.collection(name))),
      format,
    );
  },

  async exportQuery(
    context: CallContext,
    text: Value,
    bindVars: Value,
    options?: Files.ExportOptions & QueryOptions,
  ): Promise<Blob> {
    const { session, transactionId } = context;
    // In `exportQuery(text, { format })`, the second argument holds options, unless the query asks for @format.
    const holdsOptions =
      !options &&
      isObject(bindVars) &&
      Object.keys(bindVars).join() === "format" &&
      !(await session.run("parseQuery", [text], transactionId)).bindVars.includes("format");
    const format = checkExportFormat(holdsOptions ? bindVars.format : options?.format);
    const { rows } = await session.run(
      "runQuery",
      [text, holdsOptions ? null : bindVars, { ...options, readOnly: true }],
      transactionId,
    );
    return exportRows(rows, format);
  },
};
