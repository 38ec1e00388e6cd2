import type { CollectionAccess } from "../../store/access.ts";
import type { Chunk } from "../../store/chunk.ts";
import type { Task } from "../../values/task.ts";
import type { StoredDocument } from "../../values/value.ts";
import { begin, type Flow } from "../flow.ts";
import type { FilterStep, Pipeline, ScanStep, SortStep, Step } from "../plan/plan.ts";
import { ScannedAttributes, ScanPosition, type Batch } from "./columns.ts";
import type { Compiler, Emit, Instrument } from "./compiler.ts";
import type { Run } from "./run.ts";
import { compileChunkChoice, compileSieve, type ChunkChoice, type Sieve } from "./sieves.ts";

/** A scan of a whole collection. Its statistics are those of a scan that passes on every document. */
export class FullScan {
  readonly #step: ScanStep;
  readonly #register: number;
  readonly #attributes: ScannedAttributes;
  /** The filters that it checks by columns, and the step that gets its rows. */
  readonly #served: Pipeline;
  readonly #sieves: readonly Sieve[];
  readonly #choose: ChunkChoice | undefined;
  readonly #instrument: Instrument | undefined;

  constructor(compiler: Compiler, step: ScanStep, following: Pipeline) {
    const { variable } = step;
    this.#step = step;
    this.#register = variable.id;
    this.#attributes = new ScannedAttributes(variable.id);
    compiler.scanned.set(variable, this.#attributes);
    const end = following.findIndex((next) => next.kind !== "filter" || !next.byColumns);
    const filters = following.slice(0, end) as FilterStep[];
    this.#served = following.slice(0, end + 1);
    this.#sieves = filters.map(({ condition }) => compileSieve(compiler, variable, condition));
    this.#choose = step.skipsChunks ? compileChunkChoice(compiler, following[0] as SortStep) : undefined;
    this.#instrument = compiler.instrument;
  }

  run(run: Run, collection: CollectionAccess, emit: Emit): Flow {
    return begin(this.#scan(run, collection.chunks(), emit));
  }

  *#scan(run: Run, all: readonly Chunk[], emit: Emit): Task<boolean> {
    const { clock, stats } = run;
    const chunks = this.#choose ? yield* this.#choose(run, all) : all;
    if (chunks !== all) stats.scannedFull += countIn(all) - countIn(chunks);
    const sink = run.batchSinks?.get(this.#register);
    const rows: number[] = [];
    let flow: Flow = true;
    for (let i = 0; flow && i < chunks.length; i++) {
      const batch = this.#sift(run, chunks[i] as Chunk, rows);
      let sent = batch.count;
      if (sent > 0 && sink) sink(batch);
      else if (sent > 0) {
        const position = (run.scanPositions[this.#register] = new ScanPosition(batch, this.#attributes.size));
        while (
          typeof (flow = this.#emitRows(run, batch, position, emit)) !== "boolean" &&
          (flow = yield* flow)
        );
        sent = position.sent;
      }
      const scanned = flow ? batch.chunk.count : batch.chunk.countUpTo(rows[sent - 1] as number);
      stats.scannedFull += scanned;
      stats.filtered += scanned - sent;
      if (this.#instrument) this.#profile(this.#instrument, run, batch.chunk, scanned, sink ? 0 : sent);
      if (clock.tick(scanned)) yield;
    }
    run.scanPositions[this.#register] = undefined;
    return flow;
  }

  #sift(run: Run, chunk: Chunk, rows: number[]): Batch {
    let count = chunk.listRows(rows);
    for (const sieve of this.#sieves) if (count > 0) count = sieve(run, chunk, rows, count);
    return { chunk, rows, count };
  }

  /** The cursor over one batch. */
  #emitRows(
    { registers, clock }: Run,
    { chunk, rows, count }: Batch,
    position: ScanPosition,
    emit: Emit,
  ): Flow {
    const register = this.#register;
    while (position.sent < count) {
      registers[register] = chunk.documents[
        (position.row = rows[position.sent++] as number)
      ] as StoredDocument;
      const flow = clock.pace(emit());
      if (flow !== true) return flow;
    }
    return true;
  }

  /** A profile has seen the rows that were emitted. This adds those that the columns have dealt with. */
  #profile(instrument: Instrument, run: Run, chunk: Chunk, scanned: number, emitted: number): void {
    const rows: number[] = [];
    chunk.listRows(rows);
    instrument.addRows(this.#step, 0, scanned - emitted);
    const count = this.#sieves.reduce((incoming, sieve, i) => {
      const passed = sieve(run, chunk, rows, incoming);
      instrument.addRows(this.#served[i] as Step, incoming - emitted, passed - emitted);
      return passed;
    }, scanned);
    instrument.addRows(this.#served.at(-1) as Step, count - emitted, 0);
  }
}

function countIn(chunks: readonly Chunk[]): number {
  return chunks.reduce((sum, { count }) => sum + count, 0);
}
