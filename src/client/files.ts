import type { FileCallOptions } from "../transfer/types.ts";
import type { CallOptions } from "./connection.ts";

/** Parts the options of a call that reads files into those that stay on the page and those that travel. */
export function fileCall<Options extends FileCallOptions>(
  files: Blob | Iterable<File>,
  options: Options | undefined,
): [CallOptions, Omit<Options, "onProgress" | "signal">] {
  const { onProgress, signal, ...rest } = { ...options } as Options;
  const attachment = Symbol.iterator in Object(files) ? [...(files as Iterable<File>)] : files;
  return [{ attachment, onNotice: onProgress, signal }, rest];
}
