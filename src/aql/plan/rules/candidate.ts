import type { FilterStep, Lookup } from "../plan.ts";

/** One way to read a collection through indexes. */
export interface Candidate {
  readonly lookups: readonly Lookup[];
  /** The estimated part of the collection that it reads. */
  readonly share: number;
  /** Whether it yields the documents in the order of the sort that follows. */
  readonly isSorted: boolean;
  /** The filters that every document it yields is sure to pass. */
  readonly covered: readonly FilterStep[];
}
