/**
 * Work that can pause. At each `yield` whoever drives it may return to the event loop, or end it by throwing an
 * error into it, so a task yields every millisecond or so and cleans up in `finally`. A yielded number says
 * that it has nothing to do for that many milliseconds; it may be resumed sooner, and then yields again.
 */
export type Task<Result> = Generator<number | undefined, Result, undefined>;

/** What a function gives in the end, whether it returns that or a task. */
export type Finished<Work> = Work extends Task<infer Result> ? Result : Work;

const GENERATOR = (Object.getPrototypeOf(function* () {}) as GeneratorFunction).prototype;

export function isTask<Result>(work: Result | Task<Result>): work is Task<Result> {
  return Object.prototype.isPrototypeOf.call(GENERATOR, work as object);
}

/** Runs a task to its end without pausing. Any other value is its own result. */
export function finish<Result>(work: Result | Task<Result>): Result {
  if (!isTask(work)) return work;
  for (;;) {
    const next = work.next();
    if (next.done) return next.value;
  }
}
