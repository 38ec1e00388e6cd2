import type { QueryOptions } from "../aql/query-types.ts";
import { CATALOG, footprint, READS_ALL, WRITES_ALL, type Footprint } from "../store/footprint.ts";
import { dump } from "../transfer/dump.ts";
import { checkExportFormat, documentsOf, exportRows } from "../transfer/export.ts";
import { importFile, type Transact } from "../transfer/import-file.ts";
import { previewFile } from "../transfer/read-file.ts";
import { restore } from "../transfer/restore.ts";
import type * as Files from "../transfer/types.ts";
import { isObject, type Value } from "../values/value.ts";
import type { CallContext } from "./methods.ts";
import type { Session } from "./session.ts";

/** Keeps the call's place in line while `body` reads its file, and gives that the means to store it. */
function inPlace<Result>(
  { session, transactionId }: CallContext,
  touched: () => Footprint,
  body: (transact: Transact) => Promise<Result>,
): Promise<Result> {
  return session.hold({ transactionId, footprint: touched }, body);
}

function reading({ session, transactionId }: CallContext, touched: Footprint): Transact {
  return (work) => session.transact(work, { transactionId, footprint: () => touched });
}

function importFootprint({ store }: Session, name: string): Footprint {
  return footprint([], store.findDefinition(name) ? [name] : [name, CATALOG]);
}

function callOptionsOf({ signal, notify }: CallContext): Files.FileCallOptions {
  return { signal, onProgress: notify };
}

/** The methods that take or give a file. */
export const fileMethods = {
  importFile: (context: CallContext, options: Files.ImportFileOptions): Promise<Files.ImportFileResult> =>
    inPlace(
      context,
      () => importFootprint(context.session, options.collection),
      (transact) => importFile(transact, context.attachment, { ...options, ...callOptionsOf(context) }),
    ),

  previewFile: (context: CallContext, options: Files.ReadFileOptions): Promise<Files.FilePreview> =>
    previewFile(context.attachment, { ...options, ...callOptionsOf(context) }),

  restore: (context: CallContext, options: Files.RestoreOptions): Promise<Files.RestoreResult> =>
    inPlace(
      context,
      () => WRITES_ALL,
      (transact) => restore(transact, context.attachment, { ...options, ...callOptionsOf(context) }),
    ),

  dump: (context: CallContext): Promise<Blob> => dump(reading(context, READS_ALL)),

  async exportCollection(context: CallContext, name: string, options?: Files.ExportOptions): Promise<Blob> {
    const format = checkExportFormat(options?.format);
    return exportRows(
      await reading(context, footprint([name], []))(({ database }) => documentsOf(database.collection(name))),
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
      !session.queries.parse(text).bindVars.includes("format");
    const format = checkExportFormat(holdsOptions ? bindVars.format : options?.format);
    const { rows } = await session.run(
      "runQuery",
      [text, holdsOptions ? null : bindVars, { ...options, readOnly: true }],
      { transactionId },
    );
    return exportRows(rows, format);
  },
};
