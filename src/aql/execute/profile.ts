import type { Step } from "../plan/plan.ts";
import type { StepStats } from "../query-types.ts";
import type { Instrument } from "./compiler.ts";

/** Counts the rows into and out of each step, and its time apart from that of the steps after it. */
export function profileSteps(ids: ReadonlyMap<Step, number>): [Instrument, StepStats[]] {
  const byStep = new Map(
    Array.from(
      ids,
      ([step, id]) => [step, { id, calls: 0, items: 0, filtered: 0, runtime: 0 }] as [Step, StepStats],
    ),
  );
  const instrument: Instrument = (step, stage) => (input) => {
    const stats = byStep.get(step);
    if (!stats) return stage(input);
    const rows = stage((run, emit) =>
      input(run, () => {
        stats.calls++;
        if (step.kind === "filter") stats.filtered++;
        return emit();
      }),
    );
    return (run, emit) => {
      let resumedAt = performance.now();
      const pause = (): void => void (stats.runtime += (performance.now() - resumedAt) / 1000);
      rows(run, () => {
        stats.items++;
        if (step.kind === "filter") stats.filtered--;
        pause();
        const wantsMore = emit();
        resumedAt = performance.now();
        return wantsMore;
      });
      pause();
    };
  };
  return [instrument, [...byStep.values()]];
}
