/**
 * How a query pauses. This is the contract for every step.
 *
 * A step hands a row on by putting it into the registers and calling `emit`, which answers with a `Flow`:
 *
 * - `true`: the row is dealt with; send the next.
 * - `false`: the row is dealt with; send no more.
 * - a task: the row is not dealt with yet. The task does the rest, and ends with one of the other two answers.
 *
 * Whoever gets a task sends no further row and leaves the registers alone until that task has ended. It returns a
 * task of its own, which runs the one that it got and then goes on. So a pause unwinds the stack, each loop keeps its
 * place in a cursor, and rows between two pauses pay for no generator. A step that only passes rows on returns the
 * answer as it is; one that has more to do afterwards uses `andThen`.
 *
 * Every loop asks the clock after each row whether a pause is due. No scan of an index is open during a pause, and
 * nothing but the run holds state, so a task that is dropped or thrown into needs no cleaning up. A task may be
 * resumed early, and then yields again.
 */
import type { Task } from "../values/task.ts";

export type Flow = boolean | Task<boolean>;

/**
 * A loop that remembers its place. Each call sends a batch of rows, and ends with `true` after the last one or with
 * the first other answer. After a task that ends with `true`, it is called again.
 */
export type Cursor = () => Flow;

/** Sends all rows of a cursor. */
export function drain(cursor: Cursor): Flow {
  const flow = cursor();
  return typeof flow === "boolean" ? flow : drainAfter(flow, cursor);
}

function* drainAfter(task: Task<boolean>, cursor: Cursor): Task<boolean> {
  let flow: Flow = task;
  while (typeof flow !== "boolean") flow = (yield* flow) && cursor();
  return flow;
}

/** Goes on with `next` once `flow` has its answer. */
export function andThen(flow: Flow, next: (answer: boolean) => Flow): Flow {
  return typeof flow === "boolean" ? next(flow) : continueAfter(flow, next);
}

function* continueAfter(task: Task<boolean>, next: (answer: boolean) => Flow): Task<boolean> {
  return yield* answerOf(next(yield* task));
}

/**
 * For a loop that is written as a generator. Test for `true` first, which spares most rows this one, and count
 * through arrays by index: there, `for … of` made a traversal a quarter slower.
 */
export function* answerOf(flow: Flow): Task<boolean> {
  return typeof flow === "boolean" ? flow : yield* flow;
}

/** Runs a task at once, up to its first yield, so that one which never pauses unwinds no stack. */
export function begin(task: Task<boolean>): Flow {
  const first = task.next();
  return first.done ? first.value : task;
}

/** Does work such as an index build, if there is any, and then goes on with `next`. */
export function after(work: Task<void> | undefined, next: () => Flow): Flow {
  return !work || work.next().done ? next() : finishFirst(work, next);
}

function* finishFirst(work: Task<void>, next: () => Flow): Task<boolean> {
  yield* work;
  return yield* answerOf(next());
}
