import { ArangoError, ErrorNum, fromErrorData, toArangoError } from "../values/errors.ts";
import { pack, unpack } from "../values/packed-list.ts";
import type { MethodName } from "../session/methods.ts";
import type { Call, Reply, Request } from "../worker/protocol.ts";
import { copyArguments, partsOf, type LongList } from "./arguments.ts";
import { ballast } from "./ballast.ts";
import type { Link } from "./link.ts";

/** Kept open so that the worker can speak first, and can send the next part while the page reads one. */
const OPEN_EXCHANGES = 3;

export interface CallOptions {
  /** Sent as it is, by structured clone: a file, for one. */
  readonly attachment?: unknown;
  readonly onNotice?: (value: never) => void;
  /** Asks the method to stop. Whether the call then resolves or rejects is up to the method. */
  readonly signal?: AbortSignal | undefined;
}

interface Pending {
  readonly call: Call;
  readonly lists: readonly LongList[];
  readonly onNotice: ((value: never) => void) | undefined;
  readonly resolve: (result: never) => void;
  readonly reject: (error: ArangoError) => void;
  isSent: boolean;
  /** The parts of a list so far. */
  items: unknown[] | undefined;
  /** Kept only so that no minifier drops its making. */
  ballast?: ArrayBuffer | undefined;
}

/** Sends calls in order, those of one tick in one message, and sees to it that each settles. */
export class Connection {
  /** The transaction that new calls belong to; set only while a step's callback runs. */
  transactionId: string | undefined;
  /** Resolves when the connection ends: with the cause, unless that was `close`. */
  readonly closed: Promise<ArangoError | undefined>;
  readonly #link: Link;
  readonly #pending = new Map<number, Pending>();
  #unsent: (Pending | number)[] = [];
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

  call<T>(method: MethodName, ...args: unknown[]): Promise<T> {
    return this.callWith({}, method, ...args);
  }

  callWith<T>(
    { attachment, onNotice, signal }: CallOptions,
    method: MethodName,
    ...args: unknown[]
  ): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.#refusal) throw this.#refusal;
      const id = ++this.#lastId;
      const lists: LongList[] = [];
      const call: Call = { id, method, args: copyArguments(args, method === "openCursor", lists) };
      if (this.transactionId !== undefined) call.transactionId = this.transactionId;
      if (attachment !== undefined) call.attachment = attachment;
      const pending = { call, lists, onNotice, resolve, reject, isSent: false, items: undefined };
      this.#pending.set(id, pending);
      this.#enqueue(pending);
      if (signal?.aborted) this.#enqueue(id);
      else
        signal?.addEventListener("abort", () => this.#pending.has(id) && this.#enqueue(id), { once: true });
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
    for (const { reject, isSent } of this.#pending.values()) {
      // A database that was deleted or upgraded has undone what was under way, unless it says otherwise.
      const mayHaveBeenApplied =
        isSent && (!cause || (cause.mayHaveBeenApplied ?? errorNum === ErrorNum.serviceUnavailable));
      const outcome = mayHaveBeenApplied
        ? "a write in this call may have been applied"
        : "this call changed nothing";
      reject(new ArangoError(errorNum, `${message} (${outcome})`, { mayHaveBeenApplied }));
    }
    this.#pending.clear();
    this.#unsent = [];
    this.#onClosed?.(cause);
  }

  #enqueue(request: Pending | number): void {
    this.#unsent.push(request);
    this.#sending ??= Promise.resolve().then(() => this.#send());
  }

  async #send(): Promise<void> {
    let requests: Request[] = [];
    for (let i = 0, next; (next = this.#unsent[i]) !== undefined; i++) {
      if (typeof next === "number") {
        requests.push(next);
        continue;
      }
      if (next.lists.length > 0) {
        if (requests.length > 0) this.#exchange(requests);
        requests = [];
        await this.#upload(next);
      }
      next.isSent = true;
      // After a failed upload, the bare id tells the worker to drop what it got.
      requests.push(this.#pending.has(next.call.id) ? next.call : next.call.id);
    }
    this.#unsent = [];
    this.#sending = undefined;
    this.#exchange(requests);
  }

  async #upload({ call, lists }: Pending): Promise<void> {
    let previous: Promise<void> | undefined;
    try {
      for (const list of lists) {
        for (const part of partsOf(list)) {
          const sent = this.#link.endpoint.upload(call.id, list.place, pack(part));
          // Waiting for the part before lets the page breathe while the worker reads this one.
          await previous;
          previous = sent;
        }
      }
    } catch (error) {
      this.#settle(call.id)?.reject(toArangoError(error));
    }
  }

  #exchange(requests: readonly Request[]): void {
    if (this.#hasEnded) return;
    this.#openExchanges++;
    this.#link.endpoint.exchange(requests).then(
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
    if ("error" in reply) return this.#settle(reply.id)?.reject(fromErrorData(reply.error));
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
    else queueMicrotask(() => pending.onNotice?.(value));
  }

  #settle(id: number): Pending | undefined {
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    if (this.#pending.size === 0) this.#onDrained?.();
    return pending;
  }
}
