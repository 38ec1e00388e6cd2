import { ArangoError, ErrorNum, type ErrorData } from "../values/errors.ts";
import type { PackedList } from "../values/packed-list.ts";
import type { MethodName } from "../session/methods.ts";
import type { SessionOptions } from "../session/session.ts";

/** Where an uploaded list belongs: in an argument, or in one of its attributes. */
export type ListPlace = readonly [argument: number, attribute?: string];

export interface Call {
  readonly id: number;
  readonly method: MethodName;
  args: unknown[];
  transactionId?: string | undefined;
  /** The call is for the scratch database of that restore. */
  scratchId?: number;
  attachment?: unknown;
  /** The caller holds a signal. */
  isCancellable?: true;
}

const LOADING_METHODS: readonly MethodName[] = ["importDocuments", "importFile", "previewFile", "restore"];

/** The error of a cancelled call, whichever side stops it. */
export function cancellationOf(method: MethodName): ArangoError {
  const errorNum = LOADING_METHODS.includes(method) ? ErrorNum.requestCanceled : ErrorNum.queryKilled;
  return new ArangoError(errorNum, "cancelled; nothing was written");
}

/** A call, or the id of one to cancel. */
export type Request = Call | number;

/** A list travels in parts. It is the call's next result or notice or, if that is not null, its `result`. */
interface Part {
  readonly id: number;
  readonly part?: PackedList;
}

export type Reply =
  | Part
  | (Part & { readonly result: unknown })
  | { readonly id: number; readonly error: ErrorData }
  /** An interim result; the call goes on. */
  | (Part & { readonly notice: unknown })
  /** The database is gone, and the worker has let go of it. */
  | { readonly lost: ErrorData };

/** What Comlink exposes. Errors travel as data, because Comlink drops their fields. */
export interface Endpoint {
  /** Returns the stored app version. */
  open(name: string, options: Pick<SessionOptions, "storage" | "version">): Promise<number | ErrorData>;
  /**
   * Hands over `Request`s, and resolves with `Reply`s to any of the requests so far once there are some.
   * So a slow call holds up no other, and the worker can speak first as long as one exchange is open.
   */
  readonly exchange: (requests: PackedList) => Promise<PackedList>;
  /** Sends the next items of a long list ahead of its call. */
  upload(callId: number, place: ListPlace, items: PackedList): Promise<void>;
  /** The page is about to be frozen: lets go of storage until it is thawed. */
  rest(): Promise<void>;
  /** Waits for the running calls, then lets go of the database. */
  close(): Promise<void>;
  /** Returns the name of a Web Lock that the worker holds for life, if it has one. */
  ping(): Promise<string | undefined>;
}
