/** The longest delay that `setTimeout` takes; above it the timer would fire at once. */
const MAX_DELAY_MS = 2 ** 31 - 1;

/** A timeout that does not keep a Node process alive. Returns a function that cancels it. */
export function backgroundTimeout(callback: () => void, milliseconds: number): () => void {
  const timer = setTimeout(callback, Math.min(milliseconds, MAX_DELAY_MS));
  if (typeof timer === "object") timer.unref();
  return () => clearTimeout(timer);
}

/**
 * A timeout for a caller's silence. Its last tenth starts only when the thread is free, so that a call
 * that was waiting behind a long query still arrives in time.
 */
export function silenceTimeout(callback: () => void, milliseconds: number): () => void {
  const grace = Math.floor(Math.min(milliseconds, MAX_DELAY_MS) / 10);
  let cancel = backgroundTimeout(() => (cancel = backgroundTimeout(callback, grace)), milliseconds - grace);
  return () => cancel();
}

/** Node's, taken early: a test that fakes timers later must not keep a long query from ever going on. */
const { setImmediate } = globalThis as Partial<typeof globalThis>;
const soonCallbacks: (() => void)[] = [];
let soonPort: MessagePort | undefined;

/** Calls back once the events that have gathered are handled. Browsers delay a chain of timeouts by 4 ms each. */
export function afterPendingEvents(callback: () => void): void {
  if (setImmediate) return void setImmediate(callback);
  if (typeof MessageChannel !== "function") return void setTimeout(callback);
  if (!soonPort) {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => soonCallbacks.shift()?.();
    soonPort = port2;
  }
  soonCallbacks.push(callback);
  soonPort.postMessage(null);
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}
