import type { Catalog } from "./catalog.ts";
import type { Change } from "./changes.ts";

/** Names of collections, and perhaps `CATALOG`. A name made by `privateName` is not among "all". */
export type Names = readonly string[] | "all";

/** All that a call may read and write, as far as can be told before it runs. */
export interface Footprint {
  readonly reads: Names;
  readonly writes: Names;
}

/** Stands for the list of collections and the counter of ids, which all changes of structure share. */
export const CATALOG = "*catalog";

export const NOTHING: Footprint = { reads: [], writes: [] };
export const READS_ALL: Footprint = { reads: "all", writes: [] };
export const WRITES_ALL: Footprint = { reads: [], writes: "all" };

/** A name for something of one session that is no part of the database, such as an open transaction. */
export function privateName(name: string): string {
  return `#${name}`;
}

export function isShared(name: string): boolean {
  return !name.startsWith("#");
}

/** Sync's ledgers change along with other collections, and a name of the wrong type tells nothing. */
function widen(names: readonly unknown[] | "all"): Names {
  const isPlain = (name: unknown): name is string => typeof name === "string" && !name.startsWith("_sync_");
  return names !== "all" && names.every(isPlain) ? names : "all";
}

export function footprint(reads: readonly unknown[] | "all", writes: readonly unknown[] | "all"): Footprint {
  return { reads: widen(reads), writes: widen(writes) };
}

export function mayWrite({ writes }: Footprint): boolean {
  return writes === "all" || writes.some(isShared);
}

export function union(a: Names, b: Names): Names {
  return a === "all" || b === "all" ? "all" : [...new Set([...a, ...b])];
}

export function overlap(a: Names, b: Names): boolean {
  if (a === "all") return b === "all" || b.some(isShared);
  return b === "all" ? a.some(isShared) : a.some((name) => b.includes(name));
}

/** Whether a call's outcome may depend on these having been written. */
export function dependsOn({ reads, writes }: Footprint, written: Names): boolean {
  return overlap(reads, written) || overlap(writes, written);
}

/** Whether a result could tell in which order two calls ran. */
export function conflict(a: Footprint, b: Footprint): boolean {
  return dependsOn(a, b.writes) || overlap(a.writes, b.reads);
}

class NameSet {
  readonly #names = new Set<string>();
  #hasAll = false;
  #hasShared = false;

  add(names: Names): void {
    this.#hasAll ||= names === "all";
    this.#hasShared ||= overlap(names, "all");
    if (names !== "all") for (const name of names) this.#names.add(name);
  }

  overlaps(names: Names): boolean {
    if (names === "all") return this.#hasShared;
    return names.some((name) => this.#names.has(name) || (this.#hasAll && isShared(name)));
  }
}

/** Many footprints, summed up so that checking another against them takes no longer than against one. */
export class Claims {
  readonly #used = new NameSet();
  readonly #written = new NameSet();

  add({ reads, writes }: Footprint): void {
    this.#used.add(reads);
    this.#used.add(writes);
    this.#written.add(writes);
  }

  conflictWith({ reads, writes }: Footprint): boolean {
    return this.#written.overlaps(reads) || this.#used.overlaps(writes);
  }
}

/** What some changes wrote. `catalog` is the one after them. */
export function namesWrittenBy(changes: readonly Change[], catalog: Catalog): string[] {
  const names = new Set<string>();
  const ids = new Set<string>();
  for (const change of changes) {
    if (change.kind !== "catalog") ids.add(change.collectionId);
    else for (const name of [CATALOG, ...redefined(change.before, change.after)]) names.add(name);
  }
  for (const { id, name } of catalog.collections) if (ids.has(id)) names.add(name);
  return [...names];
}

/** The collections that are not the same in both. */
function redefined(before: Catalog, after: Catalog): string[] {
  const onlyIn = (one: Catalog, other: Catalog): string[] => {
    const definitions = new Map(other.collections.map((definition) => [definition.id, definition]));
    return one.collections.flatMap((definition) => {
      const twin = definitions.get(definition.id);
      return twin === definition || JSON.stringify(twin) === JSON.stringify(definition)
        ? []
        : definition.name;
    });
  };
  return [...onlyIn(before, after), ...onlyIn(after, before)];
}
