import { union, type Names } from "../store/footprint.ts";
import { backgroundTimeout } from "../values/timers.ts";
import { storageName } from "./databases.ts";
import { Turns, type TurnMessage } from "./turns.ts";

/** The first release sends and understands these too, without `names`. */
type Message =
  | { readonly kind: "hello" }
  | { readonly kind: "here"; readonly sequence: number }
  | {
      readonly kind: "stored";
      readonly sequence: number;
      readonly names?: Names;
      /** Ends the sender's turn. */
      readonly waitingSince?: number | undefined;
    }
  | ({ readonly kind: "yield" } & TurnMessage);

const ROLL_CALL_INTERVAL_MS = 10_000;
const PEER_SILENCE_MS = 30_000;
/** A message costs the sender a fifth of a commit and wakes every other tab, so commits in a row share one. */
const NEWS_INTERVAL_MS = 50;

/**
 * The other handles on one database, in this tab or others. Messages only save time: a lost or late
 * one delays a live query or costs a writer a retry, but storage alone decides what is committed.
 */
export class Peers {
  readonly turns: Turns;
  /** The highest sequence number that another handle has said it knows. */
  announced = 0;
  /** The sequence number that this handle knows. */
  sequence: () => number = () => 0;
  /** Called with what another handle has written. */
  onNews: ((names: Names) => void) | undefined;
  readonly #channel: BroadcastChannel | undefined;
  #lastHeard = -Infinity;
  #lastRollCall = -Infinity;
  #unannounced: Names | undefined;
  #cancelQuietTime: (() => void) | undefined;

  constructor(name: string) {
    this.turns = new Turns(
      (message) => this.#post({ kind: "yield", ...message }),
      (waitingSince) => this.#post({ kind: "stored", sequence: this.sequence(), names: [], waitingSince }),
    );
    if (typeof BroadcastChannel === "undefined") return;
    this.#channel = new BroadcastChannel(storageName(name));
    this.#channel.onmessage = ({ data }: MessageEvent<Message>): void => this.#receive(data);
    this.arePresent(Date.now());
  }

  /** Whether another handle may be writing. Without a channel there is no telling, so yes. */
  arePresent(now: number): boolean {
    if (now - this.#lastRollCall > ROLL_CALL_INTERVAL_MS) {
      this.#lastRollCall = now;
      this.#post({ kind: "hello" });
    }
    return !this.#channel || now - this.#lastHeard < PEER_SILENCE_MS;
  }

  /** Tells the others what has been stored. One that comes later is told when it says hello. */
  announce(written: () => Names): void {
    if (this.#lastHeard === -Infinity) return;
    this.#unannounced = union(this.#unannounced ?? [], written());
    if (!this.#cancelQuietTime) this.#sendNews();
  }

  close(): void {
    this.#sendNews();
    this.#cancelQuietTime?.();
    this.turns.close();
    this.#channel?.close();
  }

  #sendNews(): void {
    const names = this.#unannounced;
    this.#cancelQuietTime?.();
    this.#unannounced = this.#cancelQuietTime = undefined;
    if (!names) return;
    this.#post({ kind: "stored", sequence: this.sequence(), names });
    this.#cancelQuietTime = backgroundTimeout(() => this.#sendNews(), NEWS_INTERVAL_MS);
  }

  #receive(message: Message): void {
    this.#lastHeard = Date.now();
    if (message.kind === "yield") return this.turns.grant(message);
    if (message.kind === "hello") {
      this.turns.renew();
      return this.#post({ kind: "here", sequence: this.sequence() });
    }
    const { sequence, names = "all", waitingSince } = message as Message & { kind: "stored" };
    this.announced = Math.max(this.announced, sequence);
    if (sequence > this.sequence()) this.onNews?.(names);
    if (waitingSince !== undefined) this.turns.revoke(waitingSince);
  }

  #post(message: Message): void {
    try {
      this.#channel?.postMessage(message);
    } catch {
      // The channel was closed while a write was ending.
    }
  }
}
