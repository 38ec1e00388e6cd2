import type { DatabaseAccess } from "../../store/access.ts";
import { finish, type Task } from "../../values/task.ts";
import type { Value } from "../../values/value.ts";

/** What a function may ask of the query that calls it. */
export interface FunctionContext {
  readonly database: DatabaseAccess;
  /** Adds a warning, with the function's name in front. Returns null, the usual result after one. */
  warn(errorNum: number, message: string): null;
  /** Call before building a large value: throws if that many more bytes would pass `memoryLimit`. */
  reserve(bytes: number): void;
  /** Call in loops that may run long: throws once `maxRuntime` has passed. Cheap. `count` is in rows. */
  tick(count?: number): void;
  /** Calls a built-in or user function by name, for `CALL` and `APPLY`. */
  callFunction(name: string, args: readonly Value[]): Value;
}

/**
 * - `pure`: equal arguments give equal results, so a call may be folded, moved or dropped.
 * - `reads`: depends on the database, but not on when in the query it runs.
 * - `volatile`: random, timed or with an effect; runs exactly where and as often as written.
 */
export type Purity = "pure" | "reads" | "volatile";

/** One row of the function table. */
export interface AqlFunction {
  readonly name: string;
  readonly aliases?: readonly string[];
  /** The fewest and the most arguments. */
  readonly arity: readonly [number, number];
  /** Default: `pure`. */
  readonly purity?: Purity;
  /** Positions at which a bare collection name is passed as a string, not as its documents. */
  readonly collectionArguments?: readonly number[];
  /** Returns an array of stored documents, whose memory a query need not account for. */
  readonly listsDocuments?: boolean;
  /** An omitted argument is `undefined`. Must return JSON: no NaN, infinity, -0 or undefined. */
  readonly run: (context: FunctionContext, ...args: Value[]) => Value;
  /** The same as `run`, for a function that can pause; see `pausing`. */
  readonly start?: (context: FunctionContext, ...args: Value[]) => Task<Value>;
}

/** Both ways to call a function that can pause: through `CALL`, or in `PRUNE`, it runs to its end at once. */
export function pausing(start: NonNullable<AqlFunction["start"]>): Pick<AqlFunction, "run" | "start"> {
  return { start, run: (context, ...args) => finish(start(context, ...args)) };
}
