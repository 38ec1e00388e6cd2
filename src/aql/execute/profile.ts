import { andThen } from "../flow.ts";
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
  const addRows: Instrument["addRows"] = (step, incoming, outgoing) => {
    const stats = byStep.get(step) as StepStats;
    stats.calls += incoming;
    stats.items += outgoing;
    if (step.kind === "filter") stats.filtered += incoming - outgoing;
  };
  const wrap: Instrument["wrap"] = (step, stage) => (input) => {
    const stats = byStep.get(step);
    if (!stats) return stage(input);
    const rows = stage((run, emit) =>
      input(run, () => {
        addRows(step, 1, 0);
        return emit();
      }),
    );
    return (run, emit) => {
      let enteredAt = run.clock.seconds;
      const enter = (wantsMore: boolean): boolean => {
        enteredAt = run.clock.seconds;
        return wantsMore;
      };
      const leave = (): true => {
        stats.runtime += run.clock.seconds - enteredAt;
        return true;
      };
      const flow = rows(run, () => {
        addRows(step, 0, 1);
        leave();
        return andThen(emit(), enter);
      });
      return andThen(flow, leave);
    };
  };
  return [{ wrap, addRows }, [...byStep.values()]];
}
