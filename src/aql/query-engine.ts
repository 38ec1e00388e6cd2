import type { DatabaseAccess } from "../store/access.ts";
import { NOTHING, WRITES_ALL } from "../store/footprint.ts";
import { ArangoError, ErrorNum, isArangoError } from "../values/errors.ts";
import { required } from "../values/features.ts";
import type { Task } from "../values/task.ts";
import type { Value, ValueObject } from "../values/value.ts";
import { Clock } from "./execute/clock.ts";
import { Execution } from "./execute/execution.ts";
import { compilePlan, evaluateConstant, type Program } from "./execute/program.ts";
import type { Setting } from "./execute/run.ts";
import type { FindFunction } from "./function-lookup.ts";
import { UserFunctions } from "./functions/user-functions.ts";
import type { AqlParts } from "./parts.ts";
import { comparable, PlanCache, type Assumption, type CachedQuery, type PreparedPlan } from "./plan-cache.ts";
import type { PlanningContext } from "./plan/context.ts";
import type { Plan } from "./plan/plan.ts";
import { planQuery } from "./plan/planner.ts";
import { enabledRules, RULE_COUNT } from "./plan/rules/rules.ts";
import { withinPlatformLimits } from "./platform-limits.ts";
import {
  checkBindVars,
  checkInput,
  checkText,
  DEFAULT_MAX_WARNINGS,
  type QueryInput,
} from "./query-input.ts";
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
  /** The milliseconds that a query works between two yields. With 0 it yields at every chance. */
  sliceMs = 2;
  readonly #cache = new PlanCache();
  readonly #parts: AqlParts;
  readonly #findFunction: FindFunction = (name) =>
    this.#parts.functions.get(name) ?? this.functions.get(name);

  constructor(parts: AqlParts) {
    this.#parts = parts;
  }

  /** The caller undoes the writes of a query that throws. */
  *execute(database: DatabaseAccess, text: Value, bindVars: Value, options: QueryOptions): Task<QueryResult> {
    const execution = this.#open(database, checkInput(text, bindVars, options), options.readOnly);
    return { rows: yield* execution.take(Infinity), extra: execution.extra };
  }

  /** Plans the query now, and runs it as its rows are taken. It refuses a query that writes, as `readOnly` does. */
  stream(database: DatabaseAccess, text: Value, bindVars: Value, options: QueryOptions): RowStream {
    return this.#open(database, checkInput(text, bindVars, options), true);
  }

  explain(database: DatabaseAccess, query: Value, values: Value, options: QueryOptions): ExplainResult {
    const { text, bindVars } = checkInput(query, values, options);
    return withinPlatformLimits(() => {
      const setting = this.#settingFor(database, options);
      const foreseen: QueryWarning[] = [];
      const { plan } = this.#prepare(this.#cache.get(text), bindVars, setting, foreseen);
      const explained = required(this.#parts.explain, "explain", "explain()").explainPlan(plan, database);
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
          executionTime: setting.clock.seconds,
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

  #settingFor(database: DatabaseAccess, options: QueryOptions): Setting {
    return { database, options, clock: new Clock(options, this.sliceMs), findFunction: this.#findFunction };
  }

  #open(database: DatabaseAccess, { text, bindVars, options }: QueryInput, isReadOnly = false): RowStream {
    return withinPlatformLimits(() => {
      const setting = this.#settingFor(database, options);
      const entry = this.#cache.get(text);
      const parsing = options.profile ? setting.clock.seconds : 0;
      const { plan, program } = this.#prepare(entry, bindVars, setting);
      if (isReadOnly) refuseWrites(plan);
      if (!options.profile) return new Execution(program, program.createRun(setting, bindVars));
      const profile = { parsing, "optimizing plan": setting.clock.seconds - parsing };
      return openProfiled(plan, this.#parts, program, setting, bindVars, profile);
    });
  }

  /** With `foreseen`, it plans afresh and adds there what the query's constants will warn of. */
  #prepare(
    entry: CachedQuery,
    bindVars: ValueObject,
    setting: Setting,
    foreseen?: QueryWarning[],
  ): PreparedPlan {
    const { database, options } = setting;
    checkBindVars(entry.query, bindVars);
    const rules = options.optimizer?.rules ?? [];
    const fullCount = Boolean(options.fullCount);
    const signature = `${database.catalogVersion} ${this.functions.version} ${fullCount} ${rules.join()}`;
    const known = !foreseen && entry.find(signature, bindVars, database);
    return known || entry.add(this.#plan(entry, bindVars, setting, signature, foreseen));
  }

  #plan(
    { query }: CachedQuery,
    bindVars: ValueObject,
    setting: Setting,
    signature: string,
    foreseen: QueryWarning[] | undefined,
  ): PreparedPlan {
    const { database, options, clock, findFunction } = setting;
    const assumptions: Assumption[] = [];
    const context: PlanningContext = {
      database,
      fullCount: Boolean(options.fullCount),
      rules: options.optimizer?.rules ?? [],
      findFunction,
      tick: () => clock.tick(Infinity),
      observe(observation) {
        const answer = observation(bindVars, database);
        assumptions.push({ observation, answer: comparable(answer) });
        return answer;
      },
      evaluate: (expression) => evaluateConstant(expression, setting),
      tryEvaluate: (expression) => {
        clock.tick(Infinity);
        try {
          return evaluateConstant(expression, this.#settingFor(database, FOLDING_LIMITS));
        } catch (error) {
          if (!isArangoError(error)) throw error;
          const { errorNum: code, message } = error;
          if (code !== ErrorNum.resourceLimit && code !== ErrorNum.queryKilled)
            foreseen?.push({ code, message });
          return undefined;
        }
      },
    };
    const plan = planQuery(query, context, this.#parts);
    return { plan, program: compilePlan(plan, this.#parts), signature, assumptions };
  }
}

function refuseWrites({ collections }: Plan): void {
  for (const [name, access] of collections) {
    if (access === "write")
      throw new ArangoError(ErrorNum.forbidden, `this query must only read, but it writes to "${name}"`);
  }
}

/** From `profile: 2` on, the plan is compiled anew with counters around each step. */
function openProfiled(
  plan: Plan,
  parts: AqlParts,
  plain: Program,
  setting: Setting,
  bindVars: ValueObject,
  phases: Record<string, number>,
): RowStream {
  const tools =
    Number(setting.options.profile) >= 2 ? required(parts.explain, "explain", "profile: 2") : undefined;
  const explained = tools?.explainPlan(plan, setting.database);
  const [instrument, nodes] = tools && explained ? tools.profileSteps(explained.ids) : [];
  const program = instrument ? compilePlan(plan, parts, instrument) : plain;
  const execution = new Execution(program, program.createRun(setting, bindVars));
  const { extra } = execution;
  extra.profile = phases;
  if (explained && nodes) [extra.plan, extra.stats.nodes] = [explained.plan, nodes];
  return execution;
}
