import type { Connection } from "./connection.ts";
import type { Link } from "./link.ts";

/** How long a page holds up its own freezing. It is hidden by then, so nobody waits for it. */
const FREEZE_DELAY_MS = 100;

/** Keeps a page that is put to sleep from blocking other tabs, and from showing old data when it wakes. */
export function followPageLifecycle(connection: Connection, { endpoint }: Link): void {
  const listening = new AbortController();
  const options = { signal: listening.signal, capture: true };
  let isLeaving = false;
  const show = (): void => {
    isLeaving = false;
    connection.call("refresh").catch(() => undefined);
  };
  // Chromium freezes a worker between any two instructions, also inside an IndexedDB transaction, right
  // after this event. No answer can arrive before then, so all that the page can do is leave it time.
  const freeze = (): void => {
    // The next page would feel the delay, and the back/forward cache evicts a page that blocks others.
    if (isLeaving) return;
    void endpoint.rest();
    for (const end = performance.now() + FREEZE_DELAY_MS; performance.now() < end;);
  };
  addEventListener("pageshow", show, options);
  addEventListener("pagehide", () => (isLeaving = true), options);
  addEventListener("freeze", freeze, options);
  void connection.closed.then(() => listening.abort());
}
