import { signal, type Signal } from "@preact/signals";

function read<T>(key: string, fallback: T): T {
  try {
    return (JSON.parse(localStorage.getItem(key) ?? "null") as T | null) ?? fallback;
  } catch {
    return fallback;
  }
}

function write(key: string, value: unknown): void {
  try {
    localStorage.setItem(key, JSON.stringify(value));
  } catch (error) {
    // Storage is full or switched off; the value still holds for this visit.
    console.warn(error);
  }
}

/**
 * A signal that is kept in localStorage, never in the database under inspection.
 * With `followUntil` it takes on what other tabs store, so that they do not overwrite each other's lists.
 */
export function stored<T>(name: string, fallback: T, followUntil?: AbortSignal): Signal<T> {
  const key = `zutano-console:${name}`;
  let last = read(key, fallback);
  const state = signal(last);
  state.subscribe((value) => {
    if (value !== last) write(key, (last = value));
  });
  const follow = (event: StorageEvent): void => {
    if (event.key === key) state.value = last = read(key, fallback);
  };
  if (followUntil) addEventListener("storage", follow, { signal: followUntil });
  return state;
}
