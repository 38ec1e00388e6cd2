import type { Task } from "../values/task.ts";
import { afterPendingEvents } from "../values/timers.ts";

const SLICE_MS = 8;

/** Paces work that runs outside a transaction, so that other calls and a cancellation get through. */
export class Pacer {
  readonly signal: AbortSignal | undefined;
  #lastPause = performance.now();

  constructor(signal: AbortSignal | undefined) {
    this.signal = signal;
  }

  /** Throws the signal's reason if it has been aborted. */
  async pause(): Promise<void> {
    await new Promise<void>((resolve) => afterPendingEvents(resolve));
    this.#lastPause = performance.now();
    this.signal?.throwIfAborted();
  }

  /** Pauses if it is time to. */
  async breathe(): Promise<void> {
    this.signal?.throwIfAborted();
    if (performance.now() - this.#lastPause >= SLICE_MS) await this.pause();
  }

  async run<Result>(task: Task<Result>): Promise<Result> {
    for (;;) {
      await this.breathe();
      const next = task.next();
      if (next.done) return next.value;
    }
  }
}
