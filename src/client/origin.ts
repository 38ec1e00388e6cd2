/** A stack costs about as much as a read by key, so a burst records only this many for each method. */
const MAX_RECORDED = 32;

/** Where a call was made. A stack is taken when an error is made, and turned into text only if it is read. */
export interface Origin {
  readonly trace: Error;
  /** False if the trace is that of an earlier call of the same method, in the same burst. */
  readonly isExact: boolean;
}

/** The origins of the calls of one tick. */
export class Origins {
  readonly #byMethod = new Map<string, { count: number; latest: Origin }>();

  record(method: string): Origin {
    const seen = this.#byMethod.get(method);
    if (seen && seen.count >= MAX_RECORDED) return seen.latest;
    const trace = new Error();
    this.#byMethod.set(method, { count: (seen?.count ?? 0) + 1, latest: { trace, isExact: false } });
    return { trace, isExact: true };
  }

  clear(): void {
    this.#byMethod.clear();
  }
}

/** Only V8 starts a stack with the error's name and message. */
const HEADING = /^Error.*/;

/** Replaces the stack of an error that was made on a reply, and so has only the library's frames. */
export function replaceStack(error: Error, { stack = "" }: Error): Error {
  error.stack = stack.replace(HEADING, () => String(error));
  return error;
}

export function extendStack(error: Error, heading: string, { stack = "" }: Error): Error {
  error.stack += `\n${heading}\n${stack.replace(HEADING, "").replace(/^\n/, "")}`;
  return error;
}

/** What a failed call that has no trace of its own is resolved with. */
export async function failureInBurst(makeError: () => Error, trace: Error): Promise<never> {
  // By then the call's promise has adopted this one, and V8 adds the functions that await it to a new stack.
  await Promise.resolve().then();
  throw extendStack(makeError(), "An earlier call of the same burst was made", trace);
}
