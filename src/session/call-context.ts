import type { Scratch } from "./scratch.ts";
import type { Session } from "./session.ts";

/** The first argument of every method. */
export interface CallContext {
  readonly session: Session;
  readonly transactionId: string | undefined;
  /** What the caller sent besides JSON, such as a file. */
  readonly attachment: unknown;
  /** Aborts when the caller cancels, or closes the database while a subscription runs. Most calls have none. */
  readonly signal: AbortSignal | undefined;
  /** Sends the caller an interim result. */
  readonly notify: (value: unknown) => void;
  /** Set if `session` is that of a scratch. */
  readonly scratch: Scratch | undefined;
  openScratch(): Promise<Scratch>;
}
