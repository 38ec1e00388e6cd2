import type { CollectionAccess } from "../../store/access.ts";
import { inChunks, type Chunk } from "../../store/chunk.ts";
import type { StoredDocument } from "../../values/value.ts";
import type { Pipeline, Variable } from "../plan/plan.ts";
import { ScannedAttributes, ScanPosition, type Batch } from "./columns.ts";
import type { Compiler, Emit } from "./compiler.ts";
import type { Run } from "./run.ts";
import { compileChunkChoice, compileSieves, type ChunkChoice, type Sieve } from "./sieves.ts";

export type BatchSink = (batch: Batch) => void;

/** A scan of a whole collection. Its statistics are those of a scan that passes on every document. */
export class FullScan {
  readonly #slot: number;
  readonly #attributes: ScannedAttributes;
  readonly #sieves: readonly Sieve[];
  readonly #choose: ChunkChoice | undefined;

  constructor(compiler: Compiler, variable: Variable, following: Pipeline) {
    this.#slot = variable.id;
    this.#attributes = new ScannedAttributes(variable.id);
    compiler.scanned.set(variable, this.#attributes);
    // A profile counts the rows into each step.
    const ahead = compiler.instrument ? [] : following;
    this.#sieves = compileSieves(compiler, variable, ahead);
    this.#choose = compileChunkChoice(compiler, variable, ahead);
  }

  /** Returns false if it was stopped. */
  run(run: Run, collection: CollectionAccess, emit: Emit): boolean {
    const rows: number[] = [];
    const visit = (chunk: Chunk): boolean => this.#scanChunk(run, chunk, rows, emit);
    const chunks = collection.chunks();
    const isComplete = chunks
      ? this.#chunksThatMatter(run, chunks).every(visit)
      : inChunks(collection, visit);
    run.scanPositions[this.#slot] = undefined;
    return isComplete;
  }

  #chunksThatMatter(run: Run, chunks: readonly Chunk[]): readonly Chunk[] {
    if (!this.#choose) return chunks;
    const chosen = this.#choose(run, chunks);
    run.stats.scannedFull += countIn(chunks) - countIn(chosen);
    return chosen;
  }

  #scanChunk(run: Run, chunk: Chunk, rows: number[], emit: Emit): boolean {
    run.tick(chunk.count);
    let count = chunk.listRows(rows);
    for (const sieve of this.#sieves) if (count > 0) count = sieve(run, chunk, rows, count);
    let stoppedAt = count;
    if (count > 0) {
      const sink = run.batchSinks?.get(this.#slot);
      if (sink) sink({ chunk, rows, count });
      else stoppedAt = this.#emitRows(run, { chunk, rows, count }, emit);
    }
    const isComplete = stoppedAt === count;
    const scanned = isComplete ? chunk.count : chunk.countUpTo(rows[stoppedAt] as number);
    run.stats.scannedFull += scanned;
    run.stats.filtered += scanned - (isComplete ? count : stoppedAt + 1);
    return isComplete;
  }

  /** Returns the place in `rows` at which it was stopped, or `count`. */
  #emitRows(run: Run, batch: Batch, emit: Emit): number {
    const { chunk, rows, count } = batch;
    const { registers } = run;
    const slot = this.#slot;
    const position = (run.scanPositions[slot] = new ScanPosition(batch, this.#attributes.size));
    for (let i = 0; i < count; i++) {
      registers[slot] = chunk.documents[(position.row = rows[i] as number)] as StoredDocument;
      if (!emit()) return i;
    }
    return count;
  }
}

function countIn(chunks: readonly Chunk[]): number {
  return chunks.reduce((sum, { count }) => sum + count, 0);
}
