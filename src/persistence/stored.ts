import type { Store } from "../store/store.ts";
import type { ConnectionEvents } from "./connection.ts";
import { Peers } from "./peers.ts";
import { Storage } from "./storage.ts";

/** What a database that is not just in memory has: its storage, and the other tabs that share it. */
export interface Stored {
  readonly storage: Storage;
  readonly peers: Peers;
}

export async function openStored(
  store: Store,
  events: Omit<ConnectionEvents, "initialize">,
): Promise<Stored> {
  // First, so that the other tabs have answered by the time of the first call.
  const peers = new Peers(store.name);
  try {
    const storage = await Storage.open(store, events);
    peers.sequence = (): number => storage.sequence;
    return { storage, peers };
  } catch (error) {
    peers.close();
    throw error;
  }
}
