import type { CallContext } from "../session/call-context.ts";
import type { MethodName } from "../session/methods.ts";
import type { Scratch } from "../session/scratch.ts";
import type { Session } from "../session/session.ts";
import type { Outbox } from "./outbox.ts";
import { cancellationOf, type Call } from "./protocol.ts";

/** What the calls of one host share. */
export interface Services {
  readonly outbox: Outbox;
  openScratch(call: RunningCall): Promise<Scratch>;
}

/** One running call. What few calls need is made on demand. */
export class RunningCall implements CallContext {
  readonly id: number;
  readonly method: MethodName;
  readonly session: Session;
  readonly scratch: Scratch | undefined;
  readonly transactionId: string | undefined;
  readonly attachment: unknown;
  readonly #services: Services;
  readonly #controller: AbortController | undefined;

  constructor(call: Call, session: Session, scratch: Scratch | undefined, services: Services) {
    this.id = call.id;
    this.method = call.method;
    this.session = scratch?.session ?? session;
    this.scratch = scratch;
    this.transactionId = call.transactionId;
    this.attachment = call.attachment;
    this.#services = services;
    // The reading of a file must also end when the database is lost.
    if (call.isCancellable || call.attachment !== undefined) this.#controller = new AbortController();
  }

  get signal(): AbortSignal | undefined {
    return this.#controller?.signal;
  }

  get notify(): (value: unknown) => void {
    return (value) => this.#services.outbox.sendValue(this.id, "notice", value);
  }

  openScratch(): Promise<Scratch> {
    return this.#services.openScratch(this);
  }

  cancel(): void {
    this.#controller?.abort(cancellationOf(this.method));
  }
}
