import { required } from "../../values/features.ts";
import type { Task } from "../../values/task.ts";
import type { Value } from "../../values/value.ts";
import { after, andThen, type Flow } from "../flow.ts";
import type { Expression, GeoLookup, GraphStep, Pipeline, Step, Variable } from "../plan/plan.ts";
import type { ScannedAttributes } from "./columns.ts";
import type { IndexCursor } from "./index-cursor.ts";
import type { Run } from "./run.ts";

export type Evaluate = (run: Run) => Value;
/** Passes on the row that is in the registers. `flow.ts` says what its answer means. */
export type Emit = () => Flow;
/** Work that has ended when it has an answer, whichever that is. */
export type Action = (run: Run) => Flow;
/** Produces all rows of a step, as an action. */
export type Rows = (run: Run, emit: Emit) => Flow;
/** A compiled step, which makes its rows from those of the step before it. */
export type Stage = (input: Rows) => Rows;
/** Produces what a query or subquery returns, as an action. */
export type Results = (run: Run, visit: (value: Value) => Flow) => Flow;
/** Sends the documents that a lookup finds. Undefined if only a full scan can answer. */
export type Search = (run: Run, cursor: IndexCursor) => Flow | undefined;

/** Profiles steps. */
export interface Instrument {
  wrap(step: Step, stage: Stage): Stage;
  /** For rows that a step has dealt with by columns, past its wrapper. */
  addRows(step: Step, incoming: number, outgoing: number): void;
}

/** What only a feature can compile, under that feature's name. */
export interface OptionalCompilers {
  readonly geo?: (compiler: Compiler, lookup: GeoLookup) => Search;
  readonly graphs?: (compiler: Compiler, step: GraphStep, read: ReadonlySet<Variable>) => Stage;
}

interface Parts extends OptionalCompilers {
  expression(compiler: Compiler, expression: Expression): Evaluate;
  pipeline(compiler: Compiler, steps: Pipeline): Results;
}

/** Lays out the registers of one plan, and lets expressions and steps compile each other. */
export class Compiler {
  /** What a run starts with: null for each variable, then literals and room for bind values. */
  readonly registers: Value[];
  readonly parameterRegisters = new Map<string, number>();
  /** For `compileAssigned`: how many other values each variable may hold copies of. */
  readonly copies = new Map<Variable, number>();
  /** For the variable of each scan that uses no index. */
  readonly scanned = new Map<Variable, ScannedAttributes>();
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

  optional<Name extends keyof OptionalCompilers>(feature: Name): NonNullable<Parts[Name]> {
    return required(this.#parts[feature], feature, "this query") as NonNullable<Parts[Name]>;
  }

  /** A variable that the plan does not know. */
  newVariable(): Variable {
    return { id: this.registers.push(null) - 1, name: "", isStored: false };
  }

  /** The register that holds the value, if reading it needs no calculation. */
  registerOf(expression: Expression): number | undefined {
    if (expression.kind === "variable") return expression.variable.id;
    if (expression.kind === "literal") return this.registers.push(expression.value) - 1;
    if (expression.kind !== "parameter") return undefined;
    const register = this.parameterRegisters.get(expression.name) ?? this.registers.push(null) - 1;
    this.parameterRegisters.set(expression.name, register);
    return register;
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

/** Takes the action before each row enters the stage. */
export function precede(stage: Stage, action: Action): Stage {
  return (input) => stage((run, emit) => input(run, () => andThen(action(run), emit)));
}

/** Runs a task, such as an index build, before the first row enters the stage. */
export function prepare(compiler: Compiler, stage: Stage, start: (run: Run) => Task<void>): Stage {
  const isPrepared = compiler.cached((): { value: boolean } => ({ value: false }));
  return (input) =>
    stage((run, emit) => {
      const prepared = isPrepared(run);
      return input(run, () => {
        if (prepared.value) return emit();
        prepared.value = true;
        return after(start(run), emit);
      });
    });
}
