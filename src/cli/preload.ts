import { readdir, readFile, stat } from "node:fs/promises";
import { basename, join } from "node:path";
import { buffer } from "node:stream/consumers";
import { importFile, type Transact } from "../transfer/import-file.ts";
import { restore } from "../transfer/restore.ts";
import { ArangoError, ErrorNum, messageOf, toArangoError } from "../values/errors.ts";
import type { Session } from "../session/session.ts";
import type { LoadOptions } from "./import-flags.ts";
import { printMessage, withFlagNames } from "./messages.ts";
import { splitAssignment, UsageError } from "./usage-error.ts";

export interface PreloadOptions {
  /** Each is `NAME=FILE`. */
  readonly load: readonly string[];
  /** A dump's folder or zip, which is restored first. */
  readonly restore?: string | undefined;
  /** How to read each file of `load`, by position. */
  readonly loadOptions?: readonly LoadOptions[];
  /** The most that the dump may expand to. */
  readonly maxBytes?: number | undefined;
  /** Prints no notes. */
  readonly quiet?: boolean | undefined;
}

const PROBLEMS = new Map([
  ["ENOENT", "there is no such file"],
  ["EISDIR", "this is a folder, not a file"],
  ["EACCES", "permission to read it is denied"],
]);

/** Runs `work`, and names the path in its error. */
export async function atPath<T>(path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const { code } = error as { code?: unknown };
    const errorNum = typeof code === "string" ? ErrorNum.cannotReadFile : toArangoError(error).errorNum;
    throw new ArangoError(
      errorNum,
      `${path}: ${PROBLEMS.get(String(code)) ?? withFlagNames(messageOf(error))}`,
    );
  }
}

/** "-" is standard input. */
export async function openFile(path: string, name = basename(path)): Promise<File> {
  return new File([new Uint8Array(await (path === "-" ? buffer(process.stdin) : readFile(path)))], name);
}

async function openDump(path: string): Promise<File[]> {
  if (path === "-" || !(await stat(path)).isDirectory()) return [await openFile(path)];
  const files: File[] = [];
  for (const name of (await readdir(path)).sort()) {
    if ((await stat(join(path, name))).isFile()) files.push(await openFile(join(path, name)));
  }
  if (files.length > 1) return files;
  if (/\.(?:json|zip)$/.test(files[0]?.name ?? "")) return files;
  throw new ArangoError(ErrorNum.badParameter, "this is not a dump; name the folder that holds dump.json");
}

/** Fills a database as `--restore PATH` and `--load NAME=FILE` ask. Notes go to standard error. */
export async function preload(session: Session, options: PreloadOptions): Promise<void> {
  const transact: Transact = (work) => session.transact(work);
  const read = async (path: string, work: () => Promise<{ notes: string[] }>): Promise<void> => {
    const { notes } = await atPath(path, work);
    if (!options.quiet) for (const note of notes) printMessage(`note: ${path}: ${withFlagNames(note)}`);
  };
  const loads = options.load.map((assignment) => splitAssignment(assignment, "--load NAME=FILE"));
  if (loads.some(([, path]) => path === ""))
    throw new UsageError("--load NAME=FILE needs a file after the =");
  const { restore: dump, maxBytes } = options;
  if (dump !== undefined) await read(dump, async () => restore(transact, await openDump(dump), { maxBytes }));
  for (const [i, [collection, path]] of loads.entries()) {
    await read(path, async () =>
      importFile(transact, await openFile(path), { ...options.loadOptions?.[i], collection }),
    );
  }
}
