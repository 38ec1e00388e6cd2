import type { Value } from "../../values/value.ts";
import type { Flow } from "../flow.ts";
import type { Variable } from "../plan/plan.ts";
import { Bytes, Holding, measure } from "./memory.ts";
import type { Run } from "./run.ts";

/** The variables that have to outlast a step which takes in all rows before it passes one on. */
export interface Carried {
  readonly registers: readonly number[];
  /** Those whose values only the buffer may keep alive, and so has to account for. */
  readonly measured: readonly Variable[];
}

/** A saved row: what the step itself needs, such as sort keys, and then the carried variables. */
export type SavedRow = Value[];

export class RowBuffer {
  rows: SavedRow[] = [];
  readonly holding: Holding;
  readonly #run: Run;
  readonly #carried: Carried;
  /** The value of an outer loop is the same in row after row, and is counted once. */
  readonly #lastMeasured: Value[] = [];

  constructor(run: Run, carried: Carried) {
    this.#run = run;
    this.#carried = carried;
    this.holding = new Holding(run);
  }

  /** Saves the current row behind a copy of `leading`, whose values take up `bytes`. */
  save(leading: readonly Value[], bytes: number): void {
    const { registers } = this.#run;
    const { registers: carried, measured } = this.#carried;
    let total = Bytes.row + bytes;
    // An array that is pushed to gets spare room, several times the size of such a row.
    const row = new Array<Value>(leading.length + carried.length);
    for (let i = 0; i < row.length; i++) {
      row[i] = (i < leading.length ? leading[i] : registers[carried[i - leading.length] as number]) as Value;
    }
    for (let i = 0; i < measured.length; i++) {
      const value = registers[(measured[i] as Variable).id] as Value;
      if (value !== this.#lastMeasured[i]) total += measure(this.#run, value);
      this.#lastMeasured[i] = value;
    }
    this.holding.add(total);
    this.rows.push(row);
  }

  /** Restores each row in turn, until `emit` wants no more. */
  replay(emit: (index: number) => Flow): Flow {
    const { registers, clock } = this.#run;
    const carried = this.#carried.registers;
    const { rows } = this;
    const flow = clock.repeat(rows.length, (index) => {
      const row = rows[index] as SavedRow;
      const start = row.length - carried.length;
      for (let i = 0; i < carried.length; i++) registers[carried[i] as number] = row[start + i] as Value;
      return emit(index);
    });
    return this.holding.releaseAfter(flow);
  }
}
