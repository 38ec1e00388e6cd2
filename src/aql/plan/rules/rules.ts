import { collectByColumns, filterByColumns, skipChunks } from "./column-scans.ts";
import { evaluateConstantsOnce, foldConstants, removeUnnecessaryFilters } from "./constants.ts";
import { useHashJoin } from "./hash-join.ts";
import { moveCalculationsUp, moveFiltersUp, removeUnnecessaryCalculations } from "./movement.ts";
import type { Rule } from "./rule.ts";
import { limitSubqueries, removeRedundantSorts, sortLimit } from "./sorts.ts";
import { useIndexes } from "./use-indexes.ts";

/** What `use-indexes` weighs together with its own choice, and so has no pass of its own. */
const partOfUseIndexes: Rule = (steps) => steps;

export const optimizeTraversals: Rule = (steps, rules) =>
  rules.optional.optimizeTraversals?.(steps, rules) ?? steps;

/** In the order in which they run, under ArangoDB's names where it has such a rule. */
const RULES: ReadonlyMap<string, Rule> = new Map([
  ["fold-constants", foldConstants],
  ["remove-unnecessary-filters", removeUnnecessaryFilters],
  ["optimize-subqueries", limitSubqueries],
  ["remove-redundant-sorts", removeRedundantSorts],
  ["move-calculations-up", moveCalculationsUp],
  ["move-filters-up", moveFiltersUp],
  ["optimize-traversals", optimizeTraversals],
  ["use-indexes", useIndexes],
  ["use-index-for-sort", partOfUseIndexes],
  ["geo-index-optimizer", partOfUseIndexes],
  ["remove-filter-covered-by-index", partOfUseIndexes],
  ["use-hash-join", useHashJoin],
  ["remove-unnecessary-calculations", removeUnnecessaryCalculations],
  ["sort-limit", sortLimit],
  ["evaluate-constants-once", evaluateConstantsOnce],
  ["filter-by-columns", filterByColumns],
  ["collect-by-columns", collectByColumns],
  ["skip-chunks", skipChunks],
]);

export const RULE_COUNT = RULES.size;

/** Applies `-name`, `+name` and the name `all` from left to right. Names of rules that we lack are ignored. */
export function enabledRules(switches: readonly string[]): ReadonlyMap<string, Rule> {
  const isEnabled = (name: string): boolean =>
    !switches.findLast((entry) => [name, "all"].includes(entry.replace(/^[+-]/, "")))?.startsWith("-");
  return switches.length === 0 ? RULES : new Map([...RULES].filter(([name]) => isEnabled(name)));
}
