import { ALL_FEATURES } from "../session/features/all.ts";
import { Host } from "../worker/host.ts";
import type { Link } from "./link.ts";

/** Runs the engine in the calling thread. Replies are cloned as a worker's would be. */
export function linkToLocalEngine(): Promise<Link> {
  const host = new Host({ features: ALL_FEATURES });
  return Promise.resolve({
    endpoint: {
      open: (name, options) => host.open(name, options),
      exchange: async (requests) => structuredClone(await host.exchange(requests)),
      upload: (callId, place, items) => host.upload(callId, place, items),
      rest: () => host.rest(),
      close: () => host.close(),
      ping: () => host.ping(),
    },
    died: new Promise(() => undefined),
    terminate: () => host.stop(),
  });
}
