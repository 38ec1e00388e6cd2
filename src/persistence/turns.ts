/**
 * Fairness between tabs. A tab that keeps losing the race to write asks the others for a turn, and they keep
 * back those of their writes that were called later and would make it lose again. So the oldest write always
 * gets through. A turn is a lease that its holder has to renew, which a frozen or closed tab does not.
 */
import { overlap, type Names } from "../store/footprint.ts";
import { backgroundTimeout } from "../values/timers.ts";

export interface TurnMessage {
  /** When the write was called. It also names the turn. */
  readonly waitingSince: number;
  /** How long the turn lasts unless it is renewed. */
  readonly milliseconds: number;
  /** What must not be written meanwhile. Default: all. */
  readonly names?: Names;
}

const RENEWAL_MS = 300;
const MIN_LEASE_MS = 1500;

export class Turns {
  /** Called when another tab's turn has ended or narrowed. */
  onChange: (() => void) | undefined;
  readonly #post: (message: TurnMessage) => void;
  readonly #postEnd: (waitingSince: number) => void;
  /** Decides between writes of the same millisecond. */
  readonly #tieBreaker = Math.random();
  readonly #granted = new Map<number, { readonly names: Names; readonly cancelExpiry: () => void }>();
  #own: { readonly waitingSince: number; names: Names; renewedAt: number } | undefined;
  #cancelRenewal: (() => void) | undefined;
  /** The longest that this thread was too busy to renew. The lease has to outlast that. */
  #longestBusyMs = 0;

  constructor(post: (message: TurnMessage) => void, postEnd: (waitingSince: number) => void) {
    this.#post = post;
    this.#postEnd = postEnd;
  }

  /** What this tab has asked the others to leave alone. */
  get asked(): Names | undefined {
    return this.#own?.names;
  }

  /** Whether a write that was called at that time has to wait for another tab. */
  bars(calledAt: number, writes: Names): boolean {
    for (const [waitingSince, { names }] of this.#granted) {
      if (waitingSince < calledAt + this.#tieBreaker && overlap(names, writes)) return true;
    }
    return false;
  }

  /** Asks for a turn, or changes what the present one is for. */
  ask(calledAt: number, names: Names, busyMs = 0): void {
    this.#own ??= { waitingSince: calledAt + this.#tieBreaker, names, renewedAt: performance.now() };
    this.#own.names = names;
    this.#longestBusyMs = Math.max(this.#longestBusyMs, busyMs);
    this.renew();
  }

  renew(): void {
    const own = this.#own;
    if (!own) return;
    const now = performance.now();
    this.#longestBusyMs = Math.max(this.#longestBusyMs, now - own.renewedAt - RENEWAL_MS);
    own.renewedAt = now;
    const milliseconds = MIN_LEASE_MS + 2 * this.#longestBusyMs;
    this.#post({ waitingSince: own.waitingSince, milliseconds, names: own.names });
    this.#cancelRenewal?.();
    this.#cancelRenewal = backgroundTimeout(() => this.renew(), RENEWAL_MS);
  }

  end(): void {
    if (!this.#own) return;
    this.#cancelRenewal?.();
    this.#postEnd(this.#own.waitingSince);
    this.#own = undefined;
    this.#longestBusyMs = 0;
  }

  grant({ waitingSince, milliseconds, names = "all" }: TurnMessage): void {
    const before = this.#granted.get(waitingSince);
    before?.cancelExpiry();
    const cancelExpiry = backgroundTimeout(() => this.revoke(waitingSince), milliseconds);
    this.#granted.set(waitingSince, { names, cancelExpiry });
    if (before && String(before.names) !== String(names)) this.onChange?.();
  }

  revoke(waitingSince: number): void {
    this.#granted.get(waitingSince)?.cancelExpiry();
    if (this.#granted.delete(waitingSince)) this.onChange?.();
  }

  close(): void {
    this.end();
    for (const { cancelExpiry } of this.#granted.values()) cancelExpiry();
  }
}
