import type { Turns } from "../persistence/turns.ts";
import { union, type Names } from "../store/footprint.ts";
import { sleep } from "../values/timers.ts";
import type { Job } from "./job.ts";
import { FIRST_IN_LINE } from "./line.ts";

/** An attempt that takes longer is not repeated without a turn. A shorter one gets a second try first. */
const COSTLY_MS = 50;
/** Time for other tabs to hear of a turn, and to send off the writes that they had begun. */
export const NOTICE_MS = 20;

/** Decides when this tab asks the others for a turn, and for what: as late and for as little as will do. */
export class Fairness {
  readonly #turns: Turns;
  /** The jobs that have lost a race and are not answered yet, with how often each has had to run again. */
  readonly #losers = new Map<Job, number>();

  constructor(turns: Turns) {
    this.#turns = turns;
  }

  /** Whether a job's write has to wait for an older one in another tab. */
  bars(job: Job): boolean {
    // Reads wait for a job that is ahead of all calls, and reads must not wait for another tab.
    return job.number !== FIRST_IN_LINE && this.#turns.bars(job.arrivedAt, job.footprint().writes);
  }

  /** Whether one of the jobs has run again under a turn that lets the others store writes of their own. */
  hasNarrowTurn(jobs: readonly Job[]): boolean {
    const { asked = "all" } = this.#turns;
    return asked !== "all" && jobs.some((job) => this.#losers.has(job));
  }

  /** Another tab has stored something first. Only one can store at a time, whatever each has written. */
  async lostClaim(jobs: readonly Job[], storingMs: number): Promise<void> {
    const hasLostBefore = this.#losers.size > 0;
    for (const job of jobs) this.#count(job, 0);
    const isCostly = storingMs + runMsOf(jobs) > COSTLY_MS;
    if (hasLostBefore || isCostly) this.#ask("all", storingMs);
    if (isCostly) await sleep(NOTICE_MS);
  }

  /** Another tab has written what these jobs use, so they run again. */
  overtaken(jobs: readonly Job[]): void {
    for (const job of jobs) this.#count(job, 1);
    if (runMsOf(jobs) <= COSTLY_MS && [...this.#losers.values()].every((reruns) => reruns < 2)) return;
    let names: Names = runMsOf(jobs) > COSTLY_MS ? [] : "all";
    for (const [job, reruns] of this.#losers) {
      const { reads, writes } = job.footprint();
      // Should a narrow turn not be enough, the wide one is.
      names = reruns > 2 ? "all" : union(names, union(reads, writes));
    }
    this.#ask(names, 0);
  }

  #count(job: Job, moreReruns: number): void {
    const reruns = this.#losers.get(job);
    this.#losers.set(job, (reruns ?? 0) + moreReruns);
    if (reruns !== undefined) return;
    job.onSettled.push(() => {
      this.#losers.delete(job);
      if (this.#losers.size === 0) this.#turns.end();
    });
  }

  #ask(names: Names, busyMs: number): void {
    let [calledAt, longestMs] = [Infinity, busyMs];
    for (const { arrivedAt, longestSliceMs } of this.#losers.keys()) {
      calledAt = Math.min(calledAt, arrivedAt);
      longestMs = Math.max(longestMs, longestSliceMs);
    }
    if (this.#losers.size > 0) this.#turns.ask(calledAt, names, longestMs);
  }
}

function runMsOf(jobs: readonly Job[]): number {
  return jobs.reduce((sum, { runMs }) => sum + runMs, 0);
}
