/**
 * Milliseconds plus a counter, strictly increasing even if the system clock goes back. The counter
 * starts at random in each millisecond, so that two tabs or devices seldom take the same reading.
 */
export class HybridClock {
  time = 0;
  count = 0;
  readonly #countLimit: number;

  constructor(countLimit: number) {
    this.#countLimit = countLimit;
  }

  /** Returns whether `time` has changed. */
  advance(): boolean {
    const now = Date.now();
    if (now <= this.time && ++this.count < this.#countLimit) return false;
    this.time = Math.max(now, this.time + 1);
    this.count = Math.floor(Math.random() * this.#countLimit * 0.9);
    return true;
  }
}
