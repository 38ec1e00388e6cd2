import { backgroundTimeout } from "../values/timers.ts";
import { storageName } from "./databases.ts";

type Message =
  | { readonly kind: "hello" }
  | { readonly kind: "here"; readonly sequence: number }
  | { readonly kind: "stored"; readonly sequence: number; readonly waitingSince: number | undefined }
  /** The sender keeps losing the race to write, and asks the others to pause. */
  | { readonly kind: "yield"; readonly waitingSince: number; readonly milliseconds: number };

const ROLL_CALL_INTERVAL_MS = 10_000;
const PEER_SILENCE_MS = 30_000;
/** The longest pause that a tab grants, since the one that asked may freeze or close. */
const MAX_PAUSE_MS = 2500;
const MIN_PAUSE_MS = 100;

/**
 * The other handles on one database, in this tab or others. Messages only save time: a lost or late
 * one delays a reader or costs a writer a retry, but storage alone decides what is committed.
 */
export class Peers {
  readonly #channel: BroadcastChannel | undefined;
  readonly #sequence: () => number;
  #lastHeard = -Infinity;
  #lastRollCall = -Infinity;
  #waitingSince: number | undefined;
  #pause: { readonly since: number; readonly ended: Promise<void>; readonly end: () => void } | undefined;

  constructor(name: string, sequence: () => number, onStored: (sequence: number) => void) {
    this.#sequence = sequence;
    if (typeof BroadcastChannel === "undefined") return;
    this.#channel = new BroadcastChannel(storageName(name));
    this.#channel.onmessage = ({ data }: MessageEvent<Message>): void => {
      this.#lastHeard = Date.now();
      if (data.kind === "hello") return this.#post({ kind: "here", sequence: sequence() });
      if (data.kind === "yield") return this.#yieldTo(data.waitingSince, data.milliseconds);
      if (data.kind === "stored" && data.waitingSince === this.#pause?.since) this.#pause?.end();
      onStored(data.sequence);
    };
    this.arePresent();
  }

  /** Whether another handle may be writing. Without a channel there is no telling, so yes. */
  arePresent(): boolean {
    const now = Date.now();
    if (now - this.#lastRollCall > ROLL_CALL_INTERVAL_MS) {
      this.#lastRollCall = now;
      this.#post({ kind: "hello" });
    }
    return !this.#channel || now - this.#lastHeard < PEER_SILENCE_MS;
  }

  /** Set while a peer has asked this handle not to write. */
  get pause(): Promise<void> | undefined {
    return this.#pause?.ended;
  }

  /** Asks the others to leave enough time for an attempt like the one that was just lost. */
  askForTurn(attemptMs: number): void {
    this.#waitingSince ??= Date.now() + Math.random();
    this.#post({
      kind: "yield",
      waitingSince: this.#waitingSince,
      milliseconds: MIN_PAUSE_MS + 3 * attemptMs,
    });
  }

  /** Ends this handle's turn, and wakes the others to read what it has stored. */
  announce(): void {
    // A message costs a fifth of a commit, and a handle that comes later is told when it says hello.
    if (this.#lastHeard > -Infinity || this.#waitingSince !== undefined) {
      this.#post({ kind: "stored", sequence: this.#sequence(), waitingSince: this.#waitingSince });
    }
    this.#waitingSince = undefined;
  }

  close(): void {
    this.#channel?.close();
    this.#pause?.end();
  }

  /** Whoever has waited longest goes first. */
  #yieldTo(since: number, milliseconds: number): void {
    if (since > (this.#waitingSince ?? Infinity) || since > (this.#pause?.since ?? Infinity)) return;
    this.#pause?.end();
    let resume: () => void;
    const ended = new Promise<void>((resolve) => (resume = resolve));
    const end = (): void => {
      cancel();
      this.#pause = undefined;
      resume();
    };
    const cancel = backgroundTimeout(end, Math.min(milliseconds, MAX_PAUSE_MS));
    this.#pause = { since, ended, end };
  }

  #post(message: Message): void {
    try {
      this.#channel?.postMessage(message);
    } catch {
      // The channel was closed while a write was ending.
    }
  }
}
