import type { QueryOptions } from "../aql/query-types.ts";
import { CATALOG, footprint, READS_ALL, WRITES_ALL, type Footprint } from "../store/footprint.ts";
import { dump } from "../transfer/dump.ts";
import { checkExportFormat, documentsOf, exportRows } from "../transfer/export.ts";
import { importFile, type Transact } from "../transfer/import-file.ts";
import { Pacer } from "../transfer/pacer.ts";
import { previewFile } from "../transfer/read-file.ts";
import { restore, type App } from "../transfer/restore.ts";
import type * as Files from "../transfer/types.ts";
import { isObject, type Value } from "../values/value.ts";
import type { CallContext } from "./call-context.ts";
import type { Session } from "./session.ts";

type RestoringApp = Omit<App, "openWorkbench"> & { readonly hasUpgrade?: boolean };

/** Keeps the call's place in line while `body` reads its file, and gives that the means to store it. */
function inPlace<Result>(
  { session, transactionId, signal }: CallContext,
  touched: () => Footprint,
  body: (transact: Transact) => Promise<Result>,
): Promise<Result> {
  return session.hold({ transactionId, signal, footprint: touched }, body);
}

function reading({ session, transactionId, signal }: CallContext, touched: Footprint): Transact {
  return (work) => session.transact(work, { transactionId, signal, footprint: () => touched });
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

  restore: (
    context: CallContext,
    options: Files.RestoreOptions,
    { hasUpgrade, ...app }: RestoringApp = {},
  ): Promise<Files.RestoreResult> =>
    inPlace(
      context,
      () => WRITES_ALL,
      (transact) =>
        restore(
          transact,
          context.attachment,
          { ...options, ...callOptionsOf(context) },
          { ...app, openWorkbench: hasUpgrade ? () => context.openScratch() : undefined },
        ),
    ),

  dump: (context: CallContext): Promise<Blob> => dump(reading(context, READS_ALL), context.signal),

  async exportCollection(context: CallContext, name: string, options?: Files.ExportOptions): Promise<Blob> {
    const format = checkExportFormat(options?.format);
    const transact = reading(context, footprint([name], []));
    const rows = await transact(({ database }) => documentsOf(database.collection(name)));
    return new Pacer(context.signal).run(exportRows(rows, format));
  },

  async exportQuery(
    context: CallContext,
    text: Value,
    bindVars: Value,
    options?: Files.ExportOptions & QueryOptions,
  ): Promise<Blob> {
    const { session, transactionId, signal } = context;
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
      { transactionId, signal },
    );
    return new Pacer(signal).run(exportRows(rows, format));
  },
};
