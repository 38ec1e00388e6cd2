import { listDatabases, open } from "zutano";
import { messageOf } from "../ui/format.ts";
import { DEFAULT_DATABASE } from "./route.ts";
import { Workspace } from "./workspace.ts";

export type Opening =
  | { readonly kind: "open"; readonly workspace: Workspace }
  | { readonly kind: "missing" }
  | { readonly kind: "failed"; readonly reason: string };

export async function createDatabase(name: string): Promise<void> {
  await (await open(name)).close();
}

/** Reports what becomes of a database until the returned function closes it. A typo creates nothing. */
export function openExisting(name: string, report: (state: Opening) => void): () => void {
  const controller = new AbortController();
  const update = (state: Opening): void => (controller.signal.aborted ? undefined : report(state));
  const fail = (cause: unknown): void => update({ kind: "failed", reason: messageOf(cause) });
  const start = async (): Promise<Opening> => {
    if (name !== DEFAULT_DATABASE && !(await listDatabases()).includes(name)) return { kind: "missing" };
    return { kind: "open", workspace: new Workspace(await open(name), controller.signal, fail) };
  };
  start().then(update, fail);
  return () => controller.abort();
}
