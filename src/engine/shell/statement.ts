import type { ExplainPlan, ExplainResult, ParseResult, QueryOptions } from "../../aql/query-types.ts";
import { blameGap } from "../../values/aql-gaps.ts";
import { ArangoError, ErrorNum, isArangoError } from "../../values/errors.ts";
import { isObject } from "../../values/value.ts";
import type { OperationName, OperationResult } from "../operations/index.ts";
import { ShellCursor } from "./cursor.ts";
import type { Runner } from "./runner.ts";
import { checkBatchSize } from "./simple-query.ts";
import type { BindVars, QueryObject, StatementOptions } from "./types.ts";

/** The ways to pass a query. ArangoDB tells main options from sub-options; here either place takes both. */
export type QueryArguments =
  | [query: string, bindVars?: BindVars | null, options?: StatementOptions, subOptions?: StatementOptions]
  | [query: QueryObject, options?: StatementOptions, subOptions?: StatementOptions];

/** An AQL query that can be given bind values, explained, and run any number of times. */
export class ShellStatement<Row = unknown> {
  readonly #runner: Runner;
  readonly #given: QueryObject;
  #query: string;
  #bindVars: BindVars;
  #options: StatementOptions;

  constructor(runner: Runner, ...[first, ...rest]: QueryArguments) {
    const isText = typeof first !== "object" || first === null;
    const given = (isText ? { query: first, bindVars: rest.shift() } : first) as QueryObject & {
      _source?: unknown;
    };
    // `_source` is the template that an `aql` query carries along.
    const { query, bindVars, options, _source, ...mainOptions } = given;
    this.#runner = runner;
    this.#given = given;
    this.#query = query;
    this.#bindVars = bindVars ?? {};
    this.#options = { ...mainOptions, ...options, ...rest[0], ...rest[1] };
  }

  /** Sets one bind value, or replaces them all. */
  bind(...args: [name: string, value: unknown] | [bindVars: BindVars]): void {
    const [first, value] = args;
    if (typeof first === "string") this.#bindVars = { ...this.#bindVars, [first]: value };
    else if (isObject(first)) this.#bindVars = first;
    else
      throw new ArangoError(ErrorNum.bindParametersInvalid, "bind() takes a name and a value, or an object");
  }

  execute(): ShellCursor<Row> {
    return new ShellCursor(this.#run("runQuery", this.#bindVars, this.#options));
  }

  /** The plan, without running it. One plan is made, so that is all that `allPlans` lists. */
  explain(options: QueryOptions & { allPlans: true }): Omit<ExplainResult, "plan"> & { plans: ExplainPlan[] };
  explain(options?: QueryOptions & { allPlans?: false }): ExplainResult;
  explain(options?: QueryOptions & { allPlans?: boolean }): object {
    const merged = { ...this.#options, ...options };
    const { plan, ...rest } = this.#run("explainQuery", this.#bindVars, merged);
    return options?.allPlans ? { plans: [plan], ...rest } : { plan, ...rest };
  }

  parse(): ParseResult {
    return this.#run("parseQuery");
  }

  getQuery(): string {
    return this.#query;
  }

  setQuery(query: string): void {
    this.#query = query;
  }

  getBindVariables(): BindVars {
    return this.#bindVars;
  }

  getOptions(): StatementOptions {
    return this.#options;
  }

  setOptions(options: StatementOptions): void {
    this.#options = options;
  }

  getCount(): boolean {
    return this.#options.count ?? false;
  }

  setCount(count: boolean): void {
    this.#options = { ...this.#options, count };
  }

  getBatchSize(): number | null {
    return this.#options.batchSize ?? null;
  }

  setBatchSize(batchSize: number): void {
    this.#options = { ...this.#options, batchSize: checkBatchSize(batchSize) };
  }

  #run<Name extends OperationName>(name: Name, ...args: unknown[]): OperationResult<Name> {
    try {
      return this.#runner.run(name, this.#query, ...args);
    } catch (error) {
      throw isArangoError(error) && this.#query === this.#given.query ? blameGap(error, this.#given) : error;
    }
  }
}

/** Runs the statement, and lists what each step of its plan did. */
export function profile(statement: ShellStatement): string {
  statement.setOptions({ ...statement.getOptions(), profile: 2 });
  const { plan, stats, warnings } = statement.execute().getExtra();
  const line = (figures: readonly (string | number | undefined)[], step: string): string =>
    `${figures.map((figure) => String(figure ?? "").padStart(9)).join(" ")}  ${step}`;
  const steps = plan?.nodes.map(({ id, type, description }) => {
    const { calls, items, filtered, runtime } = stats.nodes?.find((node) => node.id === id) ?? {};
    return line([id, calls, items, filtered, runtime?.toFixed(5)], description || type);
  });
  return [
    line(["Id", "Calls", "Items", "Filtered", "Seconds"], "Step"),
    ...(steps ?? []),
    "",
    `Rules: ${plan?.rules.join(", ") || "none"}`,
    `Scanned: ${stats.scannedFull} in full, ${stats.scannedIndex} by index. Written: ${stats.writesExecuted}`,
    ...warnings.map(({ code, message }) => `Warning ${code}: ${message}`),
  ].join("\n");
}
