import type { ErrorData } from "../values/errors.ts";
import type { Value } from "../values/value.ts";
import type { MethodName } from "./methods.ts";
import type { SessionOptions } from "./session.ts";

/** Where an uploaded list belongs: in an argument, or in one of its attributes. */
export type ListPlace = readonly [argument: number, attribute?: string];

export interface Call {
  readonly id: number;
  readonly method: MethodName;
  readonly args: unknown[];
  readonly transactionId?: string;
  readonly attachment?: unknown;
}

/** A call, or the id of one to cancel. */
export type Request = Call | number;

export type Reply =
  | { readonly id: number; readonly result: unknown }
  | { readonly id: number; readonly error: ErrorData }
  /** An interim result; the call goes on. */
  | { readonly id: number; readonly notice: unknown }
  /** The front of the array in the call's next result or notice. */
  | { readonly id: number; readonly part: readonly unknown[] }
  /** The database is gone, and the worker has let go of it. */
  | { readonly lost: ErrorData };

/** What Comlink exposes. Errors travel as data, because Comlink drops their fields. */
export interface Endpoint {
  /** Returns the stored app version. */
  open(name: string, options: Pick<SessionOptions, "storage" | "version">): Promise<number | ErrorData>;
  /**
   * Hands over requests, and resolves with replies to any of the requests so far once there are some.
   * So a slow call holds up no other, and the worker can speak first as long as one exchange is open.
   */
  readonly exchange: (requests: readonly Request[]) => Promise<Reply[]>;
  /** Sends the next items of a long list ahead of its call. */
  upload(callId: number, place: ListPlace, items: readonly Value[]): Promise<void>;
  /** The page is about to be frozen: lets go of storage until it is thawed. */
  rest(): Promise<void>;
  /** Waits for the running calls, then lets go of the database. */
  close(): Promise<void>;
  /** Returns the name of a Web Lock that the worker holds for life, if it has one. */
  ping(): Promise<string | undefined>;
}
