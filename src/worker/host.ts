import { ArangoError, ErrorNum, toArangoError, type ErrorData } from "../values/errors.ts";
import { unpack, type PackedList } from "../values/packed-list.ts";
import type { MutableObject, Value } from "../values/value.ts";
import { callMethod, type CallContext, type MethodName } from "../session/methods.ts";
import { Outbox } from "./outbox.ts";
import { cancellationOf, type Call, type Endpoint, type ListPlace, type Request } from "./protocol.ts";
import { Session, type SessionOptions } from "../session/session.ts";

type Abilities = Pick<SessionOptions, "features" | "functions">;

/** One running call. What few calls need is made on demand. */
class RunningCall implements CallContext {
  readonly session: Session;
  readonly transactionId: string | undefined;
  readonly attachment: unknown;
  readonly method: MethodName;
  readonly #id: number;
  readonly #outbox: Outbox;
  #controller: AbortController | undefined;

  constructor(session: Session, call: Call, outbox: Outbox) {
    this.session = session;
    this.transactionId = call.transactionId;
    this.attachment = call.attachment;
    this.method = call.method;
    this.#id = call.id;
    this.#outbox = outbox;
  }

  get notify(): (value: unknown) => void {
    return (value) => this.#outbox.sendValue(this.#id, "notice", value);
  }

  get signal(): AbortSignal {
    return (this.#controller ??= new AbortController()).signal;
  }

  cancel(): void {
    (this.#controller ??= new AbortController()).abort(cancellationOf(this.method));
  }
}

/** The worker's end of the protocol: it serves one client with one session. */
export class Host implements Endpoint {
  readonly #abilities: Abilities;
  readonly #lifeLock: Promise<string | undefined> | undefined;
  readonly #outbox = new Outbox();
  readonly #running = new Map<number, RunningCall>();
  readonly #uploads = new Map<number, { readonly place: ListPlace; readonly items: readonly Value[] }[]>();
  #session: Session | undefined;
  #onIdle: (() => void) | undefined;

  constructor(abilities: Abilities, lifeLock?: Promise<string | undefined>) {
    this.#lifeLock = lifeLock;
    this.#abilities = abilities;
  }

  async open(...[name, options]: Parameters<Endpoint["open"]>): Promise<number | ErrorData> {
    try {
      if (this.#session)
        throw new ArangoError(ErrorNum.badParameter, "a worker serves one open(); pass a new one");
      const onLost = (reason: ArangoError): void => {
        this.#outbox.send({ lost: reason.toJSON() });
        this.#cancelAll();
      };
      this.#session = await Session.open(name, { ...options, ...this.#abilities, onLost });
      return this.#session.store.catalog.appVersion;
    } catch (error) {
      return toArangoError(error).toJSON();
    }
  }

  exchange(requests: readonly Request[]): Promise<PackedList> {
    for (const request of requests) {
      if (typeof request !== "number") {
        void this.#answer(request);
      } else {
        this.#running.get(request)?.cancel();
        this.#uploads.delete(request);
      }
    }
    return this.#outbox.receive();
  }

  upload(callId: number, place: ListPlace, items: PackedList): Promise<void> {
    const parts = this.#uploads.get(callId) ?? [];
    parts.push({ place, items: unpack(items) });
    this.#uploads.set(callId, parts);
    return Promise.resolve();
  }

  rest(): Promise<void> {
    this.#session?.rest();
    return Promise.resolve();
  }

  async close(): Promise<void> {
    // Only a subscription would go on forever.
    for (const call of this.#running.values()) if (call.method === "watchQuery") call.cancel();
    if (this.#running.size > 0) await new Promise<void>((resolve) => (this.#onIdle = resolve));
    this.#session?.stop();
  }

  /** Lets go of the database at once, as ending a worker would. */
  stop(): void {
    this.#cancelAll();
    this.#session?.stop();
  }

  async ping(): Promise<string | undefined> {
    return this.#lifeLock;
  }

  #cancelAll(): void {
    for (const call of this.#running.values()) call.cancel();
  }

  async #answer(call: Call): Promise<void> {
    const { id } = call;
    try {
      if (!this.#session) throw new ArangoError(ErrorNum.databaseNotFound, "the database is not open");
      const context = new RunningCall(this.#session, call, this.#outbox);
      this.#running.set(id, context);
      this.#outbox.sendValue(id, "result", await callMethod(context, call.method, this.#withUploads(call)));
    } catch (error) {
      this.#outbox.send({ id, error: toArangoError(error).toJSON() });
    }
    this.#running.delete(id);
    if (this.#running.size === 0) this.#onIdle?.();
  }

  /** The client leaves an empty array in the place of each uploaded list. */
  #withUploads({ id, args }: Call): readonly unknown[] {
    const uploads = this.#uploads.get(id);
    if (!uploads) return args;
    for (const { place, items } of uploads) {
      const [argument, attribute] = place;
      const list = (
        attribute === undefined ? args[argument] : (args[argument] as MutableObject)[attribute]
      ) as Value[];
      for (const item of items) list.push(item);
    }
    this.#uploads.delete(id);
    return args;
  }
}
