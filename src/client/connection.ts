import type { MethodArguments, MethodResult } from "../session/method-types.ts";
import type { MethodName } from "../session/methods.ts";
import { blameGap } from "../values/aql-gaps.ts";
import {
  ArangoError,
  badParameter,
  ErrorNum,
  fromErrorData,
  isArangoError,
  toArangoError,
} from "../values/errors.ts";
import type { ErrorData } from "../values/errors.ts";
import { pack, unpack } from "../values/packed-list.ts";
import { cancellationOf, type Call, type Reply, type Request } from "../worker/protocol.ts";
import { copyArguments, partsOf, type LongList } from "./arguments.ts";
import { ballast } from "./ballast.ts";
import type { Link } from "./link.ts";
import { failureInBurst, Origins, replaceStack, type Origin } from "./origin.ts";

/** Kept open so that the worker can speak first, and can send the next part while the page reads one. */
const OPEN_EXCHANGES = 3;

export interface CallOptions {
  /** Sent as it is, by structured clone: a file, for one. */
  readonly attachment?: unknown;
  readonly onNotice?: ((value: never) => void) | undefined;
  /** Stops the call. One that has gone too far to be stopped still resolves. */
  readonly signal?: AbortSignal | undefined;
  /** The query as the caller gave it, which may explain a syntax error. */
  readonly query?: unknown;
  /** For a call by the `upgrade` of a restore, which `close` waits for like the restore itself. */
  readonly scratch?: Pick<Call, "scratchId" | "transactionId">;
}

/** What the client's classes call through. */
export type Connection = Pick<LinkConnection, "transactionId" | "closed" | "call" | "callWith" | "close">;

const NO_OPTIONS: CallOptions = {};

interface Pending {
  readonly call: Call;
  readonly options: CallOptions;
  readonly origin: Origin;
  readonly lists: LongList[];
  readonly resolve: (result: never) => void;
  readonly reject: (error: Error) => void;
  onAbort: (() => void) | undefined;
  isSent: boolean;
  /** The parts of a list so far. */
  items: unknown[] | undefined;
  /** Kept only so that no minifier drops its making. */
  ballast?: ArrayBuffer | undefined;
}

/** Sends calls in order, those of one tick in one message, and sees to it that each settles. */
export class LinkConnection {
  /** The transaction that new calls belong to; set only while a step's callback runs. */
  transactionId: string | undefined;
  /** Resolves when the connection ends: with the cause, unless that was `close`. */
  readonly closed: Promise<ArangoError | undefined>;
  readonly #link: Link;
  readonly #pending = new Map<number, Pending>();
  readonly #origins = new Origins();
  #unsent: Pending[] = [];
  #sending: Promise<void> | undefined;
  #lastId = 0;
  #openExchanges = 0;
  #refusal: ArangoError | undefined;
  #hasEnded = false;
  #onDrained: (() => void) | undefined;
  #onClosed: ((cause: ArangoError | undefined) => void) | undefined;

  constructor(link: Link) {
    this.#link = link;
    this.closed = new Promise((resolve) => (this.#onClosed = resolve));
    void link.died.then((cause) => this.#end(cause));
    for (let i = 0; i < OPEN_EXCHANGES; i++) this.#exchange([]);
  }

  call<Name extends MethodName>(method: Name, ...args: MethodArguments<Name>): Promise<MethodResult<Name>> {
    return this.callWith(NO_OPTIONS, method, ...args);
  }

  callWith<Name extends MethodName>(
    options: CallOptions,
    method: Name,
    ...args: MethodArguments<Name>
  ): Promise<MethodResult<Name>> {
    const origin = this.#origins.record(method);
    return new Promise((resolve, reject) => {
      const call: Call = { id: ++this.#lastId, method, args };
      const pending: Pending = {
        call,
        options,
        origin,
        lists: [],
        resolve,
        reject,
        onAbort: undefined,
        isSent: false,
        items: undefined,
      };
      this.#pending.set(call.id, pending);
      this.#sending ??= Promise.resolve().then(() => this.#send());
      try {
        this.#enqueue(pending);
      } catch (error) {
        if (!isArangoError(error)) {
          this.#settle(call.id);
          throw error;
        }
        this.#fail(call.id, error.toJSON());
      }
    });
  }

  /** Refuses new calls, and ends once the earlier ones have settled, or with `force` at once. */
  async close(force: boolean): Promise<void> {
    const isFirst = !this.#refusal;
    this.#refusal ??= new ArangoError(ErrorNum.shuttingDown, "the database has been closed");
    if (force) this.#end();
    else if (isFirst) void this.#drain().then(() => this.#end());
    await this.closed;
  }

  async #drain(): Promise<void> {
    await this.#sending;
    await this.#link.endpoint.close();
    if (this.#pending.size > 0) await new Promise<void>((resolve) => (this.#onDrained = resolve));
  }

  #end(cause?: ArangoError): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    const { errorNum, message } = (cause ?? this.#refusal) as ArangoError;
    this.#refusal = new ArangoError(errorNum, message, { mayHaveBeenApplied: false });
    this.#link.terminate();
    for (const { call, isSent } of this.#pending.values()) {
      // A database that was deleted or upgraded has undone what was under way, unless it says otherwise.
      const mayHaveBeenApplied =
        isSent && (!cause || (cause.mayHaveBeenApplied ?? errorNum === ErrorNum.serviceUnavailable));
      const outcome = mayHaveBeenApplied
        ? "a write in this call may have been applied"
        : "this call changed nothing";
      this.#fail(call.id, { errorNum, errorMessage: `${message} (${outcome})`, mayHaveBeenApplied });
    }
    this.#unsent = [];
    this.#onClosed?.(cause);
  }

  #enqueue(pending: Pending): void {
    const { call, lists } = pending;
    const { attachment, signal, scratch } = pending.options;
    if (this.#refusal && (this.#hasEnded || !scratch)) throw this.#refusal;
    call.args = copyArguments(call.args, call.method === "openCursor", lists);
    if (scratch) Object.assign(call, scratch);
    else if (this.transactionId !== undefined) call.transactionId = this.transactionId;
    if (attachment !== undefined) call.attachment = attachment;
    if (signal) {
      if (typeof signal.addEventListener !== "function") throw badParameter("signal must be an AbortSignal");
      if (signal.aborted) throw cancellationOf(call.method);
      call.isCancellable = true;
      // Once the worker has the call, only it knows whether it is too late. The request passes any upload.
      pending.onAbort = (): void =>
        pending.isSent
          ? this.#exchange([call.id])
          : this.#fail(call.id, cancellationOf(call.method).toJSON());
      signal.addEventListener("abort", pending.onAbort);
    }
    this.#unsent.push(pending);
  }

  async #send(): Promise<void> {
    let requests: Request[] = [];
    for (let i = 0, next; (next = this.#unsent[i]); i++) {
      if (next.lists.length > 0) {
        if (requests.length > 0) this.#exchange(requests);
        requests = [];
        await this.#upload(next);
      }
      next.isSent = true;
      // For a call that has failed meanwhile, the bare id tells the worker to drop what was uploaded.
      requests.push(this.#pending.has(next.call.id) ? next.call : next.call.id);
    }
    this.#unsent = [];
    this.#sending = undefined;
    if (requests.length > 0) this.#exchange(requests);
  }

  async #upload({ call, lists }: Pending): Promise<void> {
    let previous: Promise<void> | undefined;
    try {
      for (const list of lists) {
        for (const part of partsOf(list)) {
          if (!this.#pending.has(call.id)) return;
          const sent = this.#link.endpoint.upload(call.id, list.place, pack(part));
          // Waiting for the part before lets the page breathe while the worker reads this one.
          await previous;
          previous = sent;
        }
      }
    } catch (error) {
      this.#fail(call.id, toArangoError(error));
    }
  }

  #exchange(requests: readonly Request[]): void {
    if (this.#hasEnded) return;
    this.#openExchanges++;
    this.#link.endpoint.exchange(pack(requests)).then(
      (replies) => {
        this.#openExchanges--;
        for (const reply of unpack<Reply>(replies)) this.#receive(reply);
        while (this.#openExchanges < OPEN_EXCHANGES && !this.#hasEnded) this.#exchange([]);
      },
      (error: unknown) =>
        this.#end(new ArangoError(ErrorNum.serviceUnavailable, toArangoError(error).message)),
    );
  }

  #receive(reply: Reply): void {
    if ("lost" in reply) return this.#end(fromErrorData(reply.lost));
    if ("error" in reply) return this.#fail(reply.id, reply.error);
    const pending = this.#pending.get(reply.id);
    if (!pending) return;
    if (pending.items) pending.ballast = ballast();
    if (reply.part) pending.items = unpack(reply.part, pending.items);
    if (!("result" in reply || "notice" in reply)) return;
    const last = "result" in reply ? reply.result : reply.notice;
    const { items } = pending;
    const value = (items && last ? Object.assign(last, { result: items }) : (items ?? last)) as never;
    pending.items = undefined;
    if ("result" in reply) this.#settle(reply.id)?.resolve(value);
    // In a microtask of its own, so that a callback that throws cannot lose the other replies.
    else queueMicrotask(() => pending.options.onNotice?.(value));
  }

  /** Each call gets an error of its own, with the stack of its caller. */
  #fail(id: number, failure: ErrorData | ArangoError): void {
    const pending = this.#settle(id);
    if (!pending) return;
    const makeError = (): ArangoError =>
      blameGap(isArangoError(failure) ? failure : fromErrorData(failure), pending.options.query);
    const { trace, isExact } = pending.origin;
    if (isExact) pending.reject(replaceStack(makeError(), trace));
    else pending.resolve(failureInBurst(makeError, trace) as never);
  }

  #settle(id: number): Pending | undefined {
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    if (pending?.onAbort) pending.options.signal?.removeEventListener("abort", pending.onAbort);
    if (this.#pending.size === 0) this.#onDrained?.();
    return pending;
  }
}
