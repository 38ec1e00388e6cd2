import type { DatabaseAccess } from "../store/access.ts";
import { NOTHING, WRITES_ALL } from "../store/footprint.ts";
import { ArangoError, ErrorNum, isArangoError } from "../values/errors.ts";
import type { Task } from "../values/task.ts";
import type { Value, ValueObject } from "../values/value.ts";
import { profileSteps } from "./execute/profile.ts";
import { compilePlan, evaluateConstant } from "./execute/program.ts";
import type { FindFunction } from "./function-lookup.ts";
import { UserFunctions } from "./functions/user-functions.ts";
import type { AqlParts } from "./parts.ts";
import { comparable, PlanCache, type Assumption, type CachedQuery, type PreparedPlan } from "./plan-cache.ts";
import type { PlanningContext } from "./plan/context.ts";
import { explainPlan } from "./plan/explain.ts";
import { planQuery } from "./plan/planner.ts";
import { enabledRules, RULE_COUNT } from "./plan/rules/rules.ts";
import { checkBindVars, checkInput, checkText, DEFAULT_MAX_WARNINGS } from "./query-input.ts";
import type {
  ExplainResult,
  ParseResult,
  QueryOptions,
  QueryResult,
  QueryWarning,
  RowStream,
} from "./query-types.ts";
import { reachOf, type Reach } from "./reach.ts";
import { outlineQuery } from "./syntax/outline.ts";

/** Folding a constant gives up on anything that warns, is large or is slow. */
const FOLDING_LIMITS: QueryOptions = { failOnWarning: true, memoryLimit: 2 ** 20, maxRuntime: 0.05 };

/** Parses, plans and runs the queries of one database, and remembers their plans. */
export class QueryEngine {
  readonly functions = new UserFunctions();
  readonly #cache = new PlanCache();
  readonly #parts: AqlParts;
  readonly #findFunction: FindFunction = (name) =>
    this.#parts.functions.get(name) ?? this.functions.get(name);

  constructor(parts: AqlParts) {
    this.#parts = parts;
  }

  /** The caller undoes the writes of a query that throws. */
  *execute(database: DatabaseAccess, text: Value, bindVars: Value, options: QueryOptions): Task<QueryResult> {
    const input = checkInput(text, bindVars, options);
    yield;
    return this.#run(database, input.text, input.bindVars, options);
  }

  /** Refuses a query that writes, as `readOnly` does. */
  stream(database: DatabaseAccess, text: Value, bindVars: Value, options: QueryOptions): RowStream {
    const input = checkInput(text, bindVars, options);
    const { rows, extra } = this.#run(database, input.text, input.bindVars, { ...options, readOnly: true });
    return {
      *take(count) {
        yield;
        return rows.splice(0, count);
      },
      get isDone() {
        return rows.length === 0;
      },
      extra,
    };
  }

  #run(database: DatabaseAccess, text: string, bindVars: ValueObject, options: QueryOptions): QueryResult {
    return withinPlatformLimits(() => {
      if (options.profile) return this.#profile(database, text, bindVars, options);
      const startedAt = performance.now();
      const { program } = this.#prepareToRun(this.#cache.get(checkText(text)), database, bindVars, options);
      const result = program(database, bindVars, options);
      result.extra.stats.executionTime = secondsSince(startedAt);
      return result;
    });
  }

  explain(database: DatabaseAccess, query: Value, values: Value, options: QueryOptions): ExplainResult {
    const { text, bindVars } = checkInput(query, values, options);
    return withinPlatformLimits(() => {
      const startedAt = performance.now();
      const foreseen: QueryWarning[] = [];
      const { plan } = this.#prepare(this.#cache.get(checkText(text)), database, bindVars, options, foreseen);
      const explained = explainPlan(plan, database);
      const rulesExecuted = enabledRules(options.optimizer?.rules ?? []).size;
      const warnings = [...plan.warnings.map((warning) => ({ ...warning })), ...foreseen];
      if (warnings[0] && options.failOnWarning) throw new ArangoError(warnings[0].code, warnings[0].message);
      return {
        plan: explained.plan,
        warnings: warnings.slice(0, options.maxWarningCount ?? DEFAULT_MAX_WARNINGS),
        cacheable: explained.isRepeatable,
        stats: {
          rulesExecuted,
          rulesSkipped: RULE_COUNT - rulesExecuted,
          plansCreated: 1,
          peakMemoryUsage: 0,
          executionTime: secondsSince(startedAt),
        },
        text: explained.text,
      };
    });
  }

  /** Checks the syntax, and lists the collections and bind parameters. It needs no database. */
  parse(text: Value): ParseResult {
    return withinPlatformLimits(() => outlineQuery(this.#cache.get(checkText(text)).query));
  }

  /** What a query may touch. One that cannot be parsed touches nothing, and fails when it is run. */
  reach(text: Value, bindVars: Value): Reach {
    try {
      const { query } = this.#cache.get(checkText(text));
      return reachOf(query, (bindVars ?? {}) as ValueObject, this.#findFunction);
    } catch (error) {
      return { ...(isArangoError(error) ? NOTHING : WRITES_ALL), isVolatile: false };
    }
  }

  #profile(
    database: DatabaseAccess,
    text: string,
    bindVars: ValueObject,
    options: QueryOptions,
  ): QueryResult {
    const startedAt = performance.now();
    const entry = this.#cache.get(checkText(text));
    const parsedAt = performance.now();
    const { plan, program } = this.#prepareToRun(entry, database, bindVars, options);
    const plannedAt = performance.now();
    const explained = Number(options.profile) >= 2 ? explainPlan(plan, database) : undefined;
    const [instrument, nodes] = explained ? profileSteps(explained.ids) : [];
    const execute = instrument ? compilePlan(plan, this.#findFunction, instrument) : program;
    const result = execute(database, bindVars, options);
    const { extra } = result;
    extra.stats.executionTime = secondsSince(startedAt);
    if (explained && nodes) [extra.plan, extra.stats.nodes] = [explained.plan, nodes];
    const [parsing, planning] = [(parsedAt - startedAt) / 1000, (plannedAt - parsedAt) / 1000];
    extra.profile = { parsing, "optimizing plan": planning, executing: secondsSince(plannedAt) };
    return result;
  }

  #prepareToRun(
    entry: CachedQuery,
    database: DatabaseAccess,
    bindVars: ValueObject,
    options: QueryOptions,
  ): PreparedPlan {
    const prepared = this.#prepare(entry, database, bindVars, options);
    const written =
      options.readOnly && [...prepared.plan.collections].find(([, access]) => access === "write");
    if (!written) return prepared;
    throw new ArangoError(ErrorNum.forbidden, `this query must only read, but it writes to "${written[0]}"`);
  }

  /** With `foreseen`, it plans afresh and adds there what the query's constants will warn of. */
  #prepare(
    entry: CachedQuery,
    database: DatabaseAccess,
    bindVars: ValueObject,
    options: QueryOptions,
    foreseen?: QueryWarning[],
  ): PreparedPlan {
    checkBindVars(entry.query, bindVars);
    const rules = options.optimizer?.rules ?? [];
    const fullCount = Boolean(options.fullCount);
    const signature = `${database.catalogVersion} ${this.functions.version} ${fullCount} ${rules.join()}`;
    const known = !foreseen && entry.find(signature, bindVars, database);
    return known || entry.add(this.#plan(entry, database, bindVars, options, signature, foreseen));
  }

  #plan(
    { query }: CachedQuery,
    database: DatabaseAccess,
    bindVars: ValueObject,
    options: QueryOptions,
    signature: string,
    foreseen: QueryWarning[] | undefined,
  ): PreparedPlan {
    const findFunction = this.#findFunction;
    const assumptions: Assumption[] = [];
    const context: PlanningContext = {
      database,
      fullCount: Boolean(options.fullCount),
      rules: options.optimizer?.rules ?? [],
      findFunction,
      observe(observation) {
        const answer = observation(bindVars, database);
        assumptions.push({ observation, answer: comparable(answer) });
        return answer;
      },
      evaluate: (expression) => evaluateConstant(expression, database, options, findFunction),
      tryEvaluate(expression) {
        try {
          return evaluateConstant(expression, database, FOLDING_LIMITS, findFunction);
        } catch (error) {
          if (!isArangoError(error)) throw error;
          const { errorNum: code, message } = error;
          if (code !== ErrorNum.resourceLimit && code !== ErrorNum.queryKilled)
            foreseen?.push({ code, message });
          return undefined;
        }
      },
    };
    const plan = planQuery(query, context);
    return { plan, program: compilePlan(plan, findFunction), signature, assumptions };
  }
}

function secondsSince(time: number): number {
  return (performance.now() - time) / 1000;
}

/** Where the stack or the size of a string gives out before one of our limits does, the error is still ours. */
function withinPlatformLimits<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    // Firefox has an error class of its own for these.
    if (!(error instanceof RangeError || (error instanceof Error && error.name === "InternalError")))
      throw error;
    throw /stack|recursion/i.test(error.message)
      ? new ArangoError(
          ErrorNum.tooMuchNesting,
          "the query or one of its values nests too deeply; simplify it",
        )
      : new ArangoError(
          ErrorNum.resourceLimit,
          `the query builds a value that is too large: ${error.message}`,
        );
  }
}
