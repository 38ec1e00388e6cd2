import { enabledRules } from "../../aql/plan/rules/rules.ts";
import { ArangoError, ErrorNum } from "../../values/errors.ts";
import { describeValue, getPath } from "../../values/value.ts";
import type { HttpCall, Route, Routes } from "../call.ts";
import type { QueryTracker } from "../query-tracker.ts";
import { success } from "../reply.ts";
import { queryOptions } from "./cursors.ts";
import { allDatabases } from "./databases.ts";

const RULE_FLAGS = {
  hidden: false,
  clusterOnly: false,
  canBeDisabled: true,
  canCreateAdditionalPlans: false,
  disabledByDefault: false,
  enterpriseOnly: false,
};

async function trackersOf(call: HttpCall): Promise<QueryTracker[]> {
  const databases = call.flag("all") ? await allDatabases(call).opened() : [await call.database()];
  return databases.map(({ queries }) => queries);
}

function listing(list: "current" | "slow"): Route {
  return async (call) => ({
    status: 200,
    body: (await trackersOf(call)).flatMap((tracker) => tracker[list]),
  });
}

export const queryRoutes: Routes = {
  "POST /_api/explain": async (call) => {
    const body = call.body.object();
    const { query = null, bindVars = null } = body;
    const { plan, cacheable, warnings, stats } = await call.run(
      "explainQuery",
      query,
      bindVars,
      queryOptions(body),
    );
    const plans = getPath(body, ["options", "allPlans"]) === true ? { plans: [plan] } : { plan, cacheable };
    return success({ ...plans, warnings, stats });
  },
  "POST /_api/query": async (call) => success(await call.run("parseQuery", call.body.object().query ?? null)),
  "GET /_api/query/rules": () => ({
    status: 200,
    body: [...enabledRules([]).keys()].map((name) => ({ name, flags: RULE_FLAGS })),
  }),

  "GET /_api/query/properties": async (call) => success((await call.database()).queries.properties),
  "PUT /_api/query/properties": async (call) => {
    const { queries } = await call.database();
    queries.configure(call.body.object());
    return success(queries.properties);
  },
  "GET /_api/query/current": listing("current"),
  "GET /_api/query/slow": listing("slow"),
  "DELETE /_api/query/slow": async (call) => {
    for (const tracker of await trackersOf(call)) tracker.slow = [];
    return success({});
  },
  "DELETE /_api/query/:id": async (call, id) => {
    if ((await trackersOf(call)).some((tracker) => tracker.kill(id))) return success({});
    throw new ArangoError(ErrorNum.queryNotFound, `query ${describeValue(id)} is not running`);
  },
};
