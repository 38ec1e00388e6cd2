/** Lets one tab sync at a time. That only saves work: the worker discards replies that are out of date. */
import { randomUuid } from "../values/uuid.ts";
import { withDeadline } from "./waiting.ts";

/** A tab that gets nothing done for this long may be frozen, and loses its turn. */
const PATIENCE_MS = 10_000;
const LEASE_POLL_MS = 100;

/** Runs `work` under the name once that is free, unless `signal` aborts first. Without a signal, at once. */
type Lock = (name: string, signal: AbortSignal | undefined, work: () => Promise<void>) => Promise<void>;

const webLock: Lock = async (name, signal, work) => {
  await navigator.locks.request(name, signal ? { signal } : { steal: true }, work);
};

/** For pages on plain HTTP, which have no Web Locks. */
const lease: Lock = async (name, signal, work) => {
  while (signal && localStorage.getItem(name) !== null) {
    await new Promise((resolve) => setTimeout(resolve, LEASE_POLL_MS));
    signal.throwIfAborted();
  }
  const token = randomUuid();
  localStorage.setItem(name, token);
  try {
    await work();
  } finally {
    if (localStorage.getItem(name) === token) localStorage.removeItem(name);
  }
};

function availableLock(): Lock | undefined {
  if (typeof navigator !== "undefined" && (navigator as Partial<Navigator>).locks) return webLock;
  return typeof document === "undefined" ? undefined : lease;
}

/** `progress` returns something else whenever any tab has got on with the work. */
export async function takeTurn(
  name: string,
  stopped: AbortSignal,
  progress: () => unknown,
  work: () => Promise<void>,
): Promise<void> {
  const lock = availableLock();
  let running: Promise<void> | undefined;
  const start = (): Promise<void> => (running ??= work());
  if (lock) {
    let seen: unknown;
    // Failures of the work come out below, and a lock that fails or is stolen is none.
    do {
      seen = progress();
      await withDeadline(PATIENCE_MS, stopped, (signal) => lock(name, signal, start)).catch(() => undefined);
      stopped.throwIfAborted();
    } while (!running && progress() !== seen);
    if (!running) await lock(name, undefined, start).catch(() => undefined);
  }
  return start();
}
