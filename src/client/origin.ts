/** A stack costs as much as the worker's share of a read by key, so a burst records only this many for each method. */
const MAX_RECORDED = 32;
const BURST_MS = 100;

/** Where a call was made. A stack is taken when an error is made, and turned into text only if it is read. */
export interface Origin {
  readonly trace: Error;
  /** False if the trace is that of an earlier call of the same method, in the same burst. */
  readonly isExact: boolean;
}

export class Origins {
  readonly #bursts = new Map<string, { readonly since: number; count: number; latest?: Origin }>();

  record(method: string): Origin {
    const now = Date.now();
    let burst = this.#bursts.get(method);
    if (!burst || now - burst.since > BURST_MS) this.#bursts.set(method, (burst = { since: now, count: 0 }));
    if (burst.latest) return burst.latest;
    const trace = new Error();
    if (++burst.count === MAX_RECORDED) burst.latest = { trace, isExact: false };
    return { trace, isExact: true };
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
