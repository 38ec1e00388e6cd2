import { buildIndex } from "../indexes/build-index.ts";
import { isSameIndex } from "../indexes/definitions.ts";
import type { Index, IndexDefinition } from "../indexes/index.ts";
import { finish, type Task } from "../values/task.ts";
import type { StoredDocument } from "../values/value.ts";
import { CHUNK_SIZE } from "./chunk.ts";
import { SlotTable } from "./slot-table.ts";

interface Built {
  definition: IndexDefinition;
  readonly index: Index;
}

/** A build with pauses. All who wait for it take turns at driving it. */
interface Build {
  readonly definition: IndexDefinition;
  readonly steps: Task<void>;
  callers: number;
}

function isSamePart(a: IndexDefinition, b: IndexDefinition): boolean {
  return a.part === b.part && isSameIndex(a, b);
}

/** The indexes of one table that have been built. They are told apart by what they hold, not by id or name. */
export class BuiltIndexes {
  readonly #table: SlotTable;
  #built: Built[] = [];
  #builds: Build[] = [];
  #wanted: readonly IndexDefinition[] | undefined;

  constructor(table: SlotTable) {
    this.#table = table;
  }

  get all(): readonly Readonly<Built>[] {
    return this.#built;
  }

  find(definition: IndexDefinition): Index | undefined {
    for (let i = 0, built; (built = this.#built[i]); i++)
      if (built.definition === definition) return built.index;
    // A catalog from another tab brings equal definitions as new objects.
    const equal = this.#built.find((built) => isSamePart(built.definition, definition));
    if (equal) equal.definition = definition;
    return equal?.index;
  }

  /** From whichever part of the index is built. */
  distinctKeys(definition: IndexDefinition): number | undefined {
    const index =
      this.find(definition) ?? this.#built.find((built) => isSameIndex(built.definition, definition))?.index;
    return index?.distinctKeys;
  }

  require(definition: IndexDefinition): Index {
    let index = this.find(definition);
    if (!index)
      this.#built.push({ definition, index: (index = finish(buildIndex(definition, this.#table))) });
    return index;
  }

  *prepare(definition: IndexDefinition): Task<void> {
    if (this.find(definition)) return;
    let build = this.#builds.find((other) => isSamePart(other.definition, definition));
    if (!build) this.#builds.push((build = { definition, steps: this.#build(definition), callers: 0 }));
    build.callers++;
    try {
      while (!this.find(definition) && !build.steps.next().done) yield;
    } finally {
      if (--build.callers === 0) {
        this.#builds = this.#builds.filter((other) => other !== build);
        build.steps.return();
      }
    }
  }

  update(slot: number, before: StoredDocument | undefined, after: StoredDocument | undefined): void {
    for (const { index } of this.#built) index.update(slot, before, after);
  }

  /** Says which indexes the collection has. The others stay for as long as a fork may look into them. */
  keepOnly(definitions: readonly IndexDefinition[]): void {
    this.#wanted = definitions;
    if (!this.#table.hasForks) this.freeUnwanted();
  }

  freeUnwanted(): void {
    const wanted = this.#wanted;
    if (!wanted) return;
    this.#built = this.#built.filter(({ definition }) =>
      wanted.some((other) => other === definition || isSameIndex(other, definition)),
    );
  }

  /** Builds from a fork, and then brings both up to date with what was written meanwhile. */
  *#build(definition: IndexDefinition): Task<void> {
    const table = this.#table;
    const fork = new SlotTable(table);
    try {
      const index = yield* buildIndex(definition, fork);
      let replayed = 0;
      // A slot that is written again during a pause joins the set anew, and so comes by again.
      for (const slot of fork.changed) {
        const after = table.at(slot);
        const before = fork.put(slot, after);
        if (before !== after) index.update(slot, before, after);
        fork.changed.delete(slot);
        if (++replayed % CHUNK_SIZE === 0) yield;
      }
      this.#built.push({ definition, index });
    } finally {
      fork.release();
    }
  }
}
