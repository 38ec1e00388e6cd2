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
