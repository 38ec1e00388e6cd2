import type { Task } from "../../values/task.ts";
import type { Value } from "../../values/value.ts";
import type { Flow } from "../flow.ts";
import { platformError } from "../platform-limits.ts";
import type { QueryExtra, RowStream } from "../query-types.ts";
import { Bytes, Holding } from "./memory.ts";
import type { Program } from "./program.ts";
import type { Run } from "./run.ts";

/** Drives one run of a program, as far as its rows are taken. */
export class Execution implements RowStream {
  readonly extra: QueryExtra;
  isDone = false;
  readonly #program: Program;
  readonly #run: Run;
  /** Accounts for the rows that have not been taken. */
  readonly #holding: Holding;
  #rows: Value[] = [];
  #wanted = 0;
  #rowCount = 0;
  /** What is left to do; undefined before the first take. */
  #rest: Flow | undefined;
  #failure: { readonly error: unknown } | undefined;

  constructor(program: Program, run: Run) {
    this.#program = program;
    this.#run = run;
    this.#holding = new Holding(run);
    this.extra = { warnings: run.warnings, stats: run.stats };
    run.stats.executionTime = run.clock.seconds;
  }

  *take(count: number): Task<Value[]> {
    if (this.#failure) throw this.#failure.error;
    const { clock, stats } = this.#run;
    this.#wanted = count;
    try {
      let timeLeft = clock.resume(stats.executionTime);
      this.#rest ??= this.#program.results(this.#run, (value) => this.#add(value));
      while (typeof this.#rest !== "boolean" && this.#rows.length <= count) {
        const next = this.#rest.next();
        if (next.done) this.#rest = true;
        else if (this.#rows.length <= count) {
          yield next.value && Math.min(next.value, timeLeft);
          timeLeft = clock.resume();
        }
      }
    } catch (error) {
      throw this.#fail(platformError(error));
    }
    return this.#deliver(count);
  }

  /** One row more than is wanted tells that the stream is not done. */
  #add(value: Value): Flow {
    this.#holding.add(Bytes.result + this.#program.sizeOf(this.#run, value));
    this.#rowCount++;
    return this.#rows.push(value) <= this.#wanted || this.#awaitTake();
  }

  *#awaitTake(): Task<boolean> {
    while (this.#rows.length > this.#wanted) yield;
    return true;
  }

  #deliver(count: number): Value[] {
    const { stats, clock, options, fullCount } = this.#run;
    const rows = this.#rows;
    this.#rows = rows.length > count ? rows.splice(count) : [];
    this.#holding.release();
    this.isDone = this.#rows.length === 0;
    stats.executionTime = clock.seconds;
    const { profile } = this.extra;
    if (profile)
      profile.executing = stats.executionTime - (profile.parsing ?? 0) - (profile["optimizing plan"] ?? 0);
    if (this.isDone && options.fullCount)
      stats.fullCount = this.#program.countsAll ? fullCount : this.#rowCount;
    return rows;
  }

  /** Lets a paused index build clean up. */
  #fail(error: unknown): unknown {
    this.#failure = { error };
    if (typeof this.#rest === "object") this.#rest.return(false);
    return error;
  }
}
