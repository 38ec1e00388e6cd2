import { ALL_FEATURES } from "../session/features/all.ts";
import { unpack } from "../values/packed-list.ts";
import * as standard from "../values/standard-globals.ts";
import { Host } from "../worker/host.ts";
import type { Request } from "../worker/protocol.ts";
import type { Link } from "./link.ts";

/** Under Jest `structuredClone` is missing, or makes objects of another realm, which equal none of the test's. */
const clone: <T>(value: T) => T = globalThis.structuredClone?.({}) instanceof Object ? structuredClone : copy;

/** A reply holds JSON values, and files, which cannot be changed. */
function copy<T>(value: T): T {
  if (typeof value !== "object" || value === null || value instanceof standard.Blob) return value;
  if (Array.isArray(value)) return value.map(copy) as T;
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, copy(item)])) as T;
}

/** jsdom has files of its own, which only its `FileReader` can read. */
function isJsdomFile(value: unknown): value is Blob & Partial<File> {
  return Blob !== standard.Blob && value instanceof Blob;
}

function hasJsdomFile(request: Request): boolean {
  return typeof request !== "number" && [request.attachment].flat().some(isJsdomFile);
}

async function withNodeFiles(attachment: unknown): Promise<unknown> {
  if (Array.isArray(attachment)) return Promise.all(attachment.map(withNodeFiles));
  if (!isJsdomFile(attachment)) return attachment;
  const reader = new FileReader();
  await new Promise((resolve) => {
    reader.onloadend = resolve;
    reader.readAsArrayBuffer(attachment);
  });
  const { name = "", type, webkitRelativePath } = attachment;
  return new standard.File([new Uint8Array(reader.result as ArrayBuffer)], webkitRelativePath || name, {
    type,
  });
}

async function replaceJsdomFiles(requests: readonly Request[]): Promise<void> {
  for (const request of requests) {
    if (typeof request !== "number") request.attachment &&= await withNodeFiles(request.attachment);
  }
}

/** Runs the engine in the calling thread. Replies are cloned as a worker's would be. */
export function linkToLocalEngine(): Promise<Link> {
  const host = new Host({ features: ALL_FEATURES });
  /** Set once there has been a file to replace. Messages wait for it, and so stay in order. */
  let replacing: Promise<void> | undefined;
  const inTurn = <T>(send: () => Promise<T>): Promise<T> => replacing?.then(send) ?? send();
  return Promise.resolve({
    endpoint: {
      open: (name, options) => host.open(name, options),
      exchange: async (packed) => {
        const requests = unpack<Request>(packed);
        if (requests.some(hasJsdomFile)) replacing = inTurn(() => replaceJsdomFiles(requests));
        return clone(await inTurn(() => host.answer(requests)));
      },
      upload: (callId, place, items) => host.upload(callId, place, items),
      rest: () => host.rest(),
      close: () => inTurn(() => host.close()),
      ping: () => host.ping(),
    },
    died: new Promise(() => undefined),
    terminate: () => host.stop(),
  });
}
