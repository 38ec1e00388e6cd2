import { profileSteps } from "../../aql/execute/profile.ts";
import { explainPlan } from "../../aql/plan/explain.ts";
import type { EngineFeature } from "./feature.ts";

/** `db.explain()`, and the plan and the figures for each step that `profile: 2` adds. */
export const explain: EngineFeature = { name: "explain", aql: { explain: { explainPlan, profileSteps } } };
