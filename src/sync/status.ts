import type { Summary } from "./local-collection.ts";
import type { SyncStatus } from "./types.ts";

function sum(numbers: readonly (number | null | undefined)[]): number {
  return numbers.reduce<number>((total, number) => total + (number ?? 0), 0);
}

export function statusOf(
  state: SyncStatus["state"],
  error: Error | null,
  summaries: readonly (Summary | undefined)[],
): SyncStatus {
  const pending = sum(summaries.map((summary) => summary?.pending));
  const conflicts = sum(summaries.flatMap((summary) => [summary?.conflicts, summary?.setAside]));
  const pulls = summaries.map((summary) => summary?.state?.firstPull);
  const totals = pulls.map((pull) => pull?.total ?? null);
  const progress = pulls.every((pull) => pull?.isDone)
    ? null
    : { pulled: sum(pulls.map((pull) => pull?.pulled)), total: totals.includes(null) ? null : sum(totals) };
  return { state: state === "idle" && pending > 0 ? "syncing" : state, pending, conflicts, progress, error };
}

export function isSameStatus(a: SyncStatus, b: SyncStatus): boolean {
  const toText = (status: SyncStatus): string => JSON.stringify({ ...status, error: status.error?.message });
  return toText(a) === toText(b);
}
