import { ArangoError, ErrorNum, toArangoError, type ErrorData } from "../values/errors.ts";
import { unpack, type PackedList } from "../values/packed-list.ts";
import type { MutableObject, Value } from "../values/value.ts";
import { callMethod } from "../session/methods.ts";
import { Scratch, scratchHasEnded } from "../session/scratch.ts";
import { Session, type SessionOptions } from "../session/session.ts";
import type { Commit } from "../store/changes.ts";
import { Pacer } from "../transfer/pacer.ts";
import { Outbox } from "./outbox.ts";
import type { Call, Endpoint, ListPlace, Request } from "./protocol.ts";
import { RunningCall, type Services } from "./running-call.ts";

type Abilities = Pick<SessionOptions, "features" | "functions">;

/** Another tab may restore an older dump into a database that is empty. */
function lowersVersion({ origin, changes }: Commit): boolean {
  return (
    origin === "adopted" &&
    changes.some((change) => change.kind === "catalog" && change.after.appVersion < change.before.appVersion)
  );
}

/** The worker's end of the protocol: it serves one client with one session. */
export class Host implements Endpoint {
  readonly #abilities: Abilities;
  readonly #lifeLock: Promise<string | undefined> | undefined;
  readonly #outbox = new Outbox();
  readonly #running = new Map<number, RunningCall>();
  readonly #uploads = new Map<number, { readonly place: ListPlace; readonly items: readonly Value[] }[]>();
  /** In Node, an abort could not otherwise get through during a long upload. */
  readonly #uploadPacer = new Pacer(undefined);
  /** By the id of their restore. */
  readonly #scratches = new Map<number, Scratch>();
  readonly #services: Services = { outbox: this.#outbox, openScratch: (call) => this.#openScratch(call) };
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
      const session = (this.#session = await this.#openSession(name, { ...options, onLost }));
      session.store.subscribe((commit) => {
        if (options.version === undefined || !lowersVersion(commit)) return;
        const message = `an older dump has been restored into database "${name}"; open it again to upgrade that`;
        const reason = new ArangoError(ErrorNum.incompatibleVersion, message);
        session.stop(reason);
        onLost(reason);
      });
      return session.store.catalog.appVersion;
    } catch (error) {
      return toArangoError(error).toJSON();
    }
  }

  exchange(requests: PackedList): Promise<PackedList> {
    return this.answer(unpack(requests));
  }

  /** The same for a client in this thread. */
  answer(requests: readonly Request[]): Promise<PackedList> {
    for (const request of requests) {
      if (typeof request !== "number") {
        void this.#answerCall(request);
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
    return this.#uploadPacer.breathe();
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

  #openSession(name: string, options: Omit<SessionOptions, keyof Abilities>): Promise<Session> {
    return Session.open(name, { ...options, ...this.#abilities });
  }

  async #openScratch(restore: RunningCall): Promise<Scratch> {
    const session = await this.#openSession(restore.session.store.name, { storage: "memory" });
    const scratch = new Scratch(session, restore, () => {
      this.#scratches.delete(restore.id);
      for (const call of this.#running.values()) if (call.scratch === scratch) call.cancel();
    });
    this.#scratches.set(restore.id, scratch);
    return scratch;
  }

  #cancelAll(): void {
    for (const call of this.#running.values()) call.cancel();
  }

  async #answerCall(call: Call): Promise<void> {
    const { id, scratchId } = call;
    try {
      if (!this.#session) throw new ArangoError(ErrorNum.databaseNotFound, "the database is not open");
      const args = this.#withUploads(call);
      const scratch = scratchId === undefined ? undefined : this.#scratches.get(scratchId);
      if (scratchId !== undefined && !scratch) throw scratchHasEnded();
      const context = new RunningCall(call, this.#session, scratch, this.#services);
      this.#running.set(id, context);
      this.#outbox.sendValue(id, "result", await callMethod(context, call.method, args));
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
