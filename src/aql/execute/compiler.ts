import type { Visitor } from "../../indexes/index.ts";
import type { Value } from "../../values/value.ts";
import type { Expression, Pipeline, Step, Variable } from "../plan/plan.ts";
import type { ScannedAttributes } from "./columns.ts";
import type { Run } from "./run.ts";

export type Evaluate = (run: Run) => Value;
/** Passes on the row that is in the registers. Returns false when no more rows are wanted. */
export type Emit = () => boolean;
/** Produces all rows of a step. */
export type Rows = (run: Run, emit: Emit) => void;
/** A compiled step, which makes its rows from those of the step before it. */
export type Stage = (input: Rows) => Rows;
/** Produces what a query or subquery returns. */
export type Results = (run: Run, visit: Visitor<Value>) => void;
/** Wraps each step, to profile it. */
export type Instrument = (step: Step, stage: Stage) => Stage;

interface Parts {
  expression(compiler: Compiler, expression: Expression): Evaluate;
  pipeline(compiler: Compiler, steps: Pipeline): Results;
}

/** Lays out the registers of one plan, and lets expressions and steps compile each other. */
export class Compiler {
  /** What a run starts with: null for each variable, then literals and room for bind values. */
  readonly registers: Value[];
  readonly parameterSlots = new Map<string, number>();
  /** For `compileAssigned`: how many other values each variable may hold copies of. */
  readonly copies = new Map<Variable, number>();
  /** For the variable of each scan that uses no index. */
  readonly scanned = new Map<Variable, ScannedAttributes>();
  /** The steps that get their rows straight from such a scan, with its variable. */
  readonly fedByScan = new Map<Step, Variable>();
  /** What is left of a filter, if such a scan checks some of its conditions. */
  readonly remainingConditions = new Map<Step, readonly Expression[]>();
  readonly instrument: Instrument | undefined;
  readonly #parts: Parts;
  #cacheCount = 0;

  constructor(parts: Parts, variableCount: number, instrument?: Instrument) {
    this.#parts = parts;
    this.registers = Array.from({ length: variableCount }, () => null);
    this.instrument = instrument;
  }

  expression(expression: Expression): Evaluate {
    return this.#parts.expression(this, expression);
  }

  expressions<const T extends readonly Expression[]>(list: T): { [Index in keyof T]: Evaluate } {
    return list.map((expression) => this.expression(expression)) as { [Index in keyof T]: Evaluate };
  }

  pipeline(steps: Pipeline): Results {
    return this.#parts.pipeline(this, steps);
  }

  /** The register that holds the value, if reading it needs no calculation. */
  slotOf(expression: Expression): number | undefined {
    if (expression.kind === "variable") return expression.variable.id;
    if (expression.kind === "literal") return this.registers.push(expression.value) - 1;
    if (expression.kind !== "parameter") return undefined;
    const slot = this.parameterSlots.get(expression.name) ?? this.registers.push(null) - 1;
    this.parameterSlots.set(expression.name, slot);
    return slot;
  }

  /** Gives access to a value that `create` makes at its first use in each run. */
  cached<T extends Value | object>(create: (run: Run) => T): (run: Run) => T {
    const index = this.#cacheCount++;
    return (run) => {
      const known = run.caches[index] as T | undefined;
      return known === undefined ? (run.caches[index] = create(run)) : known;
    };
  }
}
