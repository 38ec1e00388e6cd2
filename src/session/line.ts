/**
 * The rule of order: calls take effect as if each had been awaited in turn. A call may therefore start only
 * when its footprint conflicts with that of no earlier call that has yet to take effect. Whatever else a call
 * waits for (a load, a file, another tab, its own next slice), it waits for it here, in its place.
 */
import { Claims, conflict, type Footprint } from "../store/footprint.ts";

/** Places for work that nobody has called. */
export const FIRST_IN_LINE = -1;
export const LAST_IN_LINE = Number.MAX_SAFE_INTEGER;

export interface Place {
  /** Lower ones come first. */
  readonly number: number;
  /** Asked for only if there is somebody to wait for, or to keep waiting. */
  footprint(): Footprint;
}

export class Line<Entry extends Place> {
  readonly #attempt: (entry: Entry) => void;
  #entries = new Set<Entry>();
  #lastNumber = -Infinity;
  /** What the entries that stayed at their last attempt touch, so that a newcomer is checked in one go. */
  #ahead: Claims | undefined;
  #isAttempting = false;
  #isOutdated = false;

  /** `attempt` is called, perhaps many times, with each entry that the rule lets go ahead, until it leaves. */
  constructor(attempt: (entry: Entry) => void) {
    this.#attempt = attempt;
  }

  get entries(): Entry[] {
    return [...this.#entries];
  }

  has(entry: Entry): boolean {
    return this.#entries.has(entry);
  }

  /** Whether the rule lets an entry go ahead now. */
  isClear(entry: Entry): boolean {
    const isInTheWay = (other: Entry): boolean =>
      other.number < entry.number && conflict(other.footprint(), entry.footprint());
    return !this.entries.some(isInTheWay);
  }

  /** Takes a newcomer, and attempts it at once if it may go ahead. */
  join(entry: Entry): void {
    if (this.#isAttempting || (this.#entries.size > 0 && entry.number < this.#lastNumber)) {
      this.rejoin([entry]);
      return this.advance();
    }
    this.#entries.add(entry);
    this.#lastNumber = entry.number;
    this.#offer(entry);
    if (this.#isOutdated) this.advance();
  }

  /** Gives entries their old places back. `advance` must follow. */
  rejoin(entries: readonly Entry[]): void {
    const sorted = [...this.#entries, ...entries].sort((a, b) => a.number - b.number);
    this.#entries = new Set(sorted);
    this.#lastNumber = sorted.at(-1)?.number ?? -Infinity;
  }

  /** Unless this is done during the entry's attempt, `advance` must follow. */
  leave(entry: Entry): void {
    this.#entries.delete(entry);
  }

  /** Attempts, in order, each entry that may go ahead. */
  advance(): void {
    this.#isOutdated = true;
    // An attempt that calls this ends the pass that it is part of, and gets a new one.
    while (this.#isOutdated && !this.#isAttempting) {
      this.#isOutdated = false;
      this.#ahead = undefined;
      for (const entry of this.#entries) if (!this.#isOutdated) this.#offer(entry);
    }
  }

  #offer(entry: Entry): void {
    this.#isAttempting = true;
    try {
      if (!this.#ahead?.conflictWith(entry.footprint())) this.#attempt(entry);
    } finally {
      this.#isAttempting = false;
    }
    if (this.#entries.has(entry)) (this.#ahead ??= new Claims()).add(entry.footprint());
  }
}
