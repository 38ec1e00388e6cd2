import type { MethodArguments } from "../session/method-types.ts";
import type { UpgradeNotice } from "../session/scratch.ts";
import type { FileProgress, RestoreOptions, RestoreResult } from "../transfer/types.ts";
import { ErrorNum, isArangoError } from "../values/errors.ts";
import type { Connection } from "./connection.ts";
import { fileCall } from "./files.ts";

type App = NonNullable<MethodArguments<"restore">[1]>;

/** What a handle keeps of the options of `open`, for the dumps that it restores. */
export interface Setup {
  app: App;
  readonly upgrade?: ((scratch: Connection, oldVersion: number) => unknown) | undefined;
}

/** Runs `work` on the scratch database that holds a dump, and then hands that back to the restore. */
async function borrow(
  parent: Connection,
  scratchId: number,
  work: (scratch: Connection) => unknown,
): Promise<void> {
  let onClosed: ((cause: undefined) => void) | undefined;
  const scratch: Connection = {
    transactionId: undefined,
    closed: new Promise((resolve) => (onClosed = resolve)),
    call: (method, ...args) => scratch.callWith({}, method, ...args),
    callWith: (options, method, ...args) =>
      parent.callWith(
        { scratch: { scratchId, transactionId: scratch.transactionId }, ...options },
        method,
        ...args,
      ),
    // The restore decides when it ends.
    close: () => Promise.resolve(),
  };
  let hasSucceeded = false;
  try {
    await work(scratch);
    hasSucceeded = true;
  } finally {
    onClosed?.(undefined);
    // This fails only if the restore has ended, which reports why.
    scratch.call("returnScratch", hasSucceeded).catch(() => undefined);
  }
}

export function restore(
  connection: Connection,
  { app, upgrade }: Setup,
  dump: Blob | Iterable<File>,
  options: RestoreOptions | undefined,
): Promise<RestoreResult> {
  const [callOptions, rest] = fileCall(dump, options);
  let upgrading: Promise<void> | undefined;
  const onNotice = (notice: FileProgress | UpgradeNotice): void => {
    if ("phase" in notice) return options?.onProgress?.(notice);
    upgrading = borrow(connection, notice.scratchId, (scratch) => upgrade?.(scratch, notice.oldVersion));
    upgrading.catch(() => undefined);
  };
  return connection
    .callWith({ ...callOptions, onNotice }, "restore", rest, app)
    .catch(async (error: unknown) => {
      // What `upgrade` threw says more, as it does for `open`.
      if (isArangoError(error) && error.errorNum === ErrorNum.transactionAborted) await upgrading;
      throw error;
    });
}
