import { ArangoError, ErrorNum } from "../../values/errors.ts";
import type { Task } from "../../values/task.ts";
import { drain, type Flow } from "../flow.ts";
import type { QueryOptions } from "../query-types.ts";

const DEFAULT_MAX_RUNTIME = 60;
/** Reading the time costs as much as several rows, so it is read once in up to this many ticks. */
const MAX_BATCH = 128;
const BATCH_GROWTH = 8;

/** The time of one query: when it should pause, and when it has run for too long. */
export class Clock {
  readonly #maxRuntime: number;
  readonly #sliceMs: number;
  #startedAt = performance.now();
  #readAt = this.#startedAt;
  #sliceEnd: number;
  #isDue = false;
  #mayPause = true;
  /** The ticks between two readings. It follows their cost, so that expensive rows pause as often as cheap ones. */
  #batch = 1;
  #ticksLeft = 1;

  constructor({ maxRuntime }: QueryOptions, sliceMs: number) {
    this.#maxRuntime = (maxRuntime ?? DEFAULT_MAX_RUNTIME) || Infinity;
    this.#sliceMs = sliceMs;
    this.#sliceEnd = this.#startedAt + sliceMs;
  }

  /** The time that counts towards `maxRuntime`. */
  get seconds(): number {
    return (performance.now() - this.#startedAt) / 1000;
  }

  /** Accounts for work of about `count` rows. Returns whether a pause is due, and throws after `maxRuntime`. */
  tick(count = 1): boolean {
    if ((this.#ticksLeft -= count) <= 0) this.#read();
    return this.#isDue;
  }

  /** Accounts for a row that got this answer, and turns `true` into a pause if one is due. */
  pace(flow: Flow): Flow {
    return flow === true && this.tick() ? this.#pause() : flow;
  }

  /** A loop over the numbers below `count`. */
  repeat(count: number, visit: (index: number) => Flow): Flow {
    let next = 0;
    return drain(() => {
      while (next < count) {
        const flow = this.pace(visit(next++));
        if (flow !== true) return flow;
      }
      return true;
    });
  }

  /**
   * Begins a new slice after a pause, and returns the milliseconds until `maxRuntime`. Given the value that
   * `seconds` had before the pause, it does not count the pause.
   */
  resume(seconds?: number): number {
    this.#readAt = performance.now();
    if (seconds !== undefined) this.#startedAt = this.#readAt - seconds * 1000;
    this.#sliceEnd = this.#readAt + this.#sliceMs;
    this.#isDue = false;
    return this.#checkTimeLeft();
  }

  /** Runs work to its end, for a caller that cannot pause. A pause that falls due waits for the next loop. */
  finish(work: Flow | Task<unknown>): void {
    if (typeof work === "boolean") return;
    const mayPause = this.#mayPause;
    this.#mayPause = this.#isDue = false;
    while (!work.next().done) this.#read();
    this.#mayPause = mayPause;
    this.#read();
  }

  *#pause(): Task<boolean> {
    while (this.#isDue) yield;
    return true;
  }

  #read(): void {
    const now = performance.now();
    const fitting = Math.floor((this.#batch * this.#sliceMs) / 4 / (now - this.#readAt)) || 1;
    this.#ticksLeft = this.#batch = Math.min(fitting, this.#batch * BATCH_GROWTH, MAX_BATCH);
    this.#readAt = now;
    this.#isDue = this.#mayPause && now >= this.#sliceEnd;
    this.#checkTimeLeft();
  }

  #checkTimeLeft(): number {
    const left = this.#startedAt + this.#maxRuntime * 1000 - this.#readAt;
    if (left >= 0) return left;
    const message = `the query ran for more than ${this.#maxRuntime} s and was stopped; narrow it, or raise maxRuntime`;
    throw new ArangoError(ErrorNum.queryKilled, message);
  }
}
