import type { IndexDefinition } from "../../../indexes/index.ts";
import { answers } from "../../../indexes/kinds.ts";
import type { Expression, LimitStep, Pipeline, ScanStep, SortStep, Step } from "../plan.ts";
import { firstLoopOf, splitOn } from "../walk.ts";
import type { Candidate } from "./candidate.ts";
import { ConditionReader, type Condition } from "./conditions.ts";
import { fieldCandidates, type FieldOrder } from "./field-candidates.ts";
import { LoopBody } from "./loop-body.ts";
import type { Rule, RuleContext } from "./rule.ts";
import { limitAfter } from "./sorts.ts";

// Costs are in shares of the collection read, so that a plan made while it is small still suits it later.
const COST_OF_FULL_SORT = 10;
const COST_OF_TOP_SORT = 1;
/** The share that a LIMIT is taken to want, as for 100 rows out of 100,000. */
const SHARE_UNDER_LIMIT = 0.001;

function cheapest(
  candidates: readonly Candidate[],
  costOf: (candidate: Candidate) => number,
): Candidate | undefined {
  return candidates.reduce<Candidate | undefined>(
    (best, next) => (best && costOf(best) <= costOf(next) ? best : next),
    undefined,
  );
}

function orderOf(sort: SortStep, body: LoopBody, scan: ScanStep): FieldOrder | undefined {
  const fields = sort.keys.flatMap(({ value }) => body.fieldOf(value, scan.variable) || []);
  const descending = sort.keys.every((key) => key.descending);
  const isUniform = descending || sort.keys.every((key) => !key.descending);
  return isUniform && fields.length === sort.keys.length ? { fields, descending } : undefined;
}

function findCandidates(
  indexes: readonly IndexDefinition[],
  scan: ScanStep,
  body: LoopBody,
  sort: SortStep | undefined,
  { context, enabled, optional }: RuleContext,
): Candidate[] {
  const reader = new ConditionReader(body, scan.variable);
  const byFields = (conditions: readonly Condition[], order?: FieldOrder): Candidate[] =>
    indexes.flatMap((index) => {
      context.tick();
      return fieldCandidates(index, { collection: scan.collection, conditions, order, context });
    });
  const seen = new Set<Expression>();
  const conditions = body.filters.flatMap((filter) => reader.read(filter.condition, filter, seen));

  // `a || b` can be the union of a lookup for `a` and one for `b`.
  const unions = body.filters.flatMap((filter): Candidate[] => {
    const alternatives = splitOn("||", body.resolve(filter.condition));
    if (alternatives.length < 2) return [];
    const parts = alternatives.flatMap(
      (alternative) =>
        cheapest(byFields([...reader.read(alternative), ...conditions]), ({ share }) => share) ?? [],
    );
    const share = parts.reduce((sum, part) => sum + part.share, 0);
    const lookups = parts.flatMap((part) => part.lookups);
    return parts.length === alternatives.length && share < 1
      ? [{ lookups, share, isSorted: false, covered: [] }]
      : [];
  });

  const geoIndexes = enabled.has("geo-index-optimizer")
    ? indexes.filter((index) => answers(index, "near"))
    : [];
  return [
    ...byFields(
      conditions,
      sort && enabled.has("use-index-for-sort") ? orderOf(sort, body, scan) : undefined,
    ),
    ...unions,
    ...geoIndexes.flatMap((index) => optional.geoCandidates?.(index, body, scan.variable, sort) ?? []),
  ];
}

function choose(
  candidates: readonly Candidate[],
  sort: SortStep | undefined,
  limit: LimitStep | undefined,
): Candidate | undefined {
  const passing = candidates.reduce((least, { share }) => Math.min(least, share), 1);
  const sortCost = sort ? passing * (limit ? COST_OF_TOP_SORT : COST_OF_FULL_SORT) : 0;
  // In order and under a limit, a scan ends as soon as enough documents have passed all filters.
  const needed = limit && !limit.countsAll ? Math.min(1, SHARE_UNDER_LIMIT / passing) : 1;
  return cheapest(candidates, ({ share, isSorted }) => (isSorted ? share * needed : share + sortCost));
}

function useIndexFor(steps: Pipeline, position: number, scan: ScanStep, rules: RuleContext): Pipeline {
  const body = new LoopBody(steps, position);
  // Only the outermost loop decides the order of the rows.
  const sort = position === firstLoopOf(steps) ? body.steps.find((step) => step.kind === "sort") : undefined;
  const limit = sort && limitAfter(steps, steps.indexOf(sort));
  const bestAmong = (indexes: readonly IndexDefinition[]): Candidate | undefined =>
    choose(findCandidates(indexes, scan, body, sort, rules), sort, limit);

  const { indexes } = rules.context.database.collection(scan.collection);
  const { names, isForced } = scan.hint;
  let best: Candidate | undefined;
  for (const name of names) best ??= bestAmong(indexes.filter((index) => index.name === name));
  if (!isForced || names.length === 0) best ??= bestAmong(indexes);
  if (!best) return steps;

  const { lookups, share, isSorted } = best;
  const { applied, enabled } = rules;
  const covered = enabled.has("remove-filter-covered-by-index") ? best.covered : [];
  const isGeo = lookups.some(({ index }) => answers(index, "near"));
  if (isGeo || isSorted) applied.add(isGeo ? "geo-index-optimizer" : "use-index-for-sort");
  if (covered.length > 0) applied.add("remove-filter-covered-by-index");
  const dropped = new Set<Step | undefined>([...covered, isSorted ? sort : undefined]);
  return steps.with(position, { ...scan, access: { lookups, share } }).filter((step) => !dropped.has(step));
}

/** Reads each collection in the way that is estimated to be cheapest for the filters and the sort after it. */
export const useIndexes: Rule = (original, rules) => {
  let steps = original;
  for (let i = 0; i < steps.length; i++) {
    const step = steps[i];
    if (step?.kind !== "scan" || step.hint.disablesIndexes) continue;
    steps = useIndexFor(steps, i, step, rules);
  }
  return steps;
};
