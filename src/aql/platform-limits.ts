import { ArangoError, ErrorNum } from "../values/errors.ts";

/** Where the stack or the size of a string gives out before one of our limits does, the error is still ours. */
export function platformError(error: unknown): unknown {
  // Firefox has an error class of its own for these.
  if (!(error instanceof RangeError || (error instanceof Error && error.name === "InternalError")))
    return error;
  return /stack|recursion/i.test(error.message)
    ? new ArangoError(ErrorNum.tooMuchNesting, "the query or one of its values nests too deeply; simplify it")
    : new ArangoError(ErrorNum.resourceLimit, `the query builds a value that is too large: ${error.message}`);
}

export function withinPlatformLimits<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw platformError(error);
  }
}
