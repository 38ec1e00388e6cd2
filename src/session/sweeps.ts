import { Expiry } from "../engine/expiry.ts";
import { answers } from "../indexes/kinds.ts";
import { footprint, type Footprint } from "../store/footprint.ts";
import type { Store } from "../store/store.ts";
import { FIRST_IN_LINE, LAST_IN_LINE } from "./line.ts";
import type { Scheduler } from "./scheduler.ts";

/** Gives the removal of expired documents its place among the calls. */
export class Sweeps {
  readonly #expiry: Expiry;
  #place = LAST_IN_LINE;

  constructor(store: Store, scheduler: Scheduler) {
    const expiring = (): Footprint =>
      footprint(
        [],
        store.catalog.collections
          .filter(({ indexes }) => indexes.some((index) => answers(index, "expiry")))
          .map(({ name }) => name),
      );
    this.#expiry = new Expiry(store, (sweep) => {
      // A sweep that fails has asked for the next one.
      scheduler.run(sweep, { number: this.#place, footprint: expiring }).catch(() => undefined);
    });
  }

  /** What has expired while a collection lay in storage goes before any call can see it. */
  afterLoad(): void {
    this.#place = FIRST_IN_LINE;
    this.#expiry.sweepNow();
    this.#place = LAST_IN_LINE;
  }

  stop(): void {
    this.#expiry.stop();
  }
}
