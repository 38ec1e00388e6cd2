import type { Arrival } from "../engine/operations/sync-arrivals.ts";
import type { OutgoingChange } from "../engine/operations/sync.ts";
import { hasSameContent, type SyncState } from "../store/sync-records.ts";
import { ArangoError, badParameter, ErrorNum } from "../values/errors.ts";
import { isIdentical } from "../values/identical.ts";
import { copyValue } from "../values/value.ts";
import { Setback, type CheckedRemote, type Outcome, type Page } from "./checked-remote.ts";
import type { LocalCollection } from "./local-collection.ts";
import { portable } from "./merge.ts";
import { reconcile } from "./reconcile.ts";
import type { Resolver } from "./types.ts";
import { unlessAborted } from "./waiting.ts";

const PUSH_BATCH = 500;
/** A document that has met this many conflicts in a row waits for the next attempt. */
const MAX_PUSH_ROUNDS = 8;

export interface ExchangeContext {
  readonly remote: CheckedRemote;
  readonly resolve: Resolver | undefined;
  readonly stopped: AbortSignal;
  /** Called whenever the server has answered with or about documents. */
  readonly onTraffic: () => void;
}

function advance(state: SyncState, { arrivals, checkpoint, hasMore, remaining }: Page): SyncState {
  if (state.firstPull?.isDone) return { ...state, checkpoint };
  const pulled = (state.firstPull?.pulled ?? 0) + arrivals.length;
  const total = !hasMore ? pulled : typeof remaining === "number" ? pulled + remaining : null;
  return { ...state, checkpoint, firstPull: { pulled, total, isDone: !hasMore } };
}

/** Brings one collection in step with the server. */
export class Exchange {
  readonly #local: LocalCollection;
  readonly #context: ExchangeContext;

  constructor(local: LocalCollection, context: ExchangeContext) {
    this.#local = local;
    this.#context = context;
  }

  async run(retrySetAside: boolean): Promise<void> {
    const before = await this.#local.refreshSummary();
    await this.#pull();
    let hasPushed = await this.#push(retrySetAside);
    // A unique value may only have been in the way until a later batch freed it.
    if ((await this.#local.refreshSummary()).setAside > before.setAside) hasPushed = await this.#push(true);
    // A server may react to a push: by stamping the documents, or by taking them out of the subset.
    if (hasPushed) await this.#pull();
    await this.#local.refreshSummary();
  }

  async #pull(): Promise<void> {
    const { remote, onTraffic } = this.#context;
    let state = await this.#local.begin();
    const request = ({ checkpoint = null }: SyncState): Promise<Page> =>
      remote.pull(this.#local.name, copyValue(checkpoint));
    for (let coming: Promise<Page> | undefined = request(state); coming;) {
      const page: Page = await coming;
      const next = advance(state, page);
      if (isIdentical(page.checkpoint, state.checkpoint)) {
        if (page.hasMore)
          throw badParameter("remote.pull says hasMore, but returned the checkpoint that it got");
        if (page.arrivals.length === 0 && state.firstPull?.isDone) return;
      }
      if (page.arrivals.length > 0) onTraffic();
      // The next page travels while this one is stored. If it fails, that shows when it is awaited.
      coming = page.hasMore ? request(next) : undefined;
      coming?.catch(() => undefined);
      const applied = await this.#local.apply(next, page.arrivals);
      state = applied?.state ?? (await this.#local.begin());
      if (!applied) coming = request(state);
    }
  }

  /** Sends what is pending now; later edits are left to the next run. Returns whether there was any. */
  async #push(includeSetAside: boolean): Promise<boolean> {
    let keys = await this.#local.pendingKeys(includeSetAside);
    if (keys.length === 0) return false;
    for (let round = 0; round < MAX_PUSH_ROUNDS; round++) {
      const again: string[][] = [];
      for (let start = 0; start < keys.length; start += PUSH_BATCH) {
        again.push(await this.#pushBatch(keys.slice(start, start + PUSH_BATCH)));
      }
      keys = again.flat();
      if (keys.length === 0) return true;
    }
    const message = `document "${this.#local.name}/${keys[0]}" keeps changing while it is sent; sync will try again`;
    throw new Setback("error", new ArangoError(ErrorNum.conflict, message));
  }

  /** Returns the keys that have to be sent again. */
  async #pushBatch(keys: string[]): Promise<string[]> {
    const { state, changes } = await this.#local.takeChanges(keys);
    if (changes.length === 0) return [];
    const outcomes = await this.#context.remote.push(
      this.#local.name,
      state.clientId,
      changes.map(({ id, key, baseRev, document }) => ({
        id,
        key,
        baseRev,
        document: copyValue(portable(key, document)),
      })),
    );
    this.#context.onTraffic();
    const applied = await this.#local.apply(state, await this.#answer(changes, outcomes));
    if (!applied) return keys;
    const delivered = changes.filter(
      (change, i) => outcomes[i]?.status === "accepted" && !change.isSuperseded,
    );
    const deliveredKeys = new Set(delivered.map(({ key }) => key));
    return applied.unsettled.filter((key) => !deliveredKeys.has(key));
  }

  async #answer(changes: readonly OutgoingChange[], outcomes: readonly Outcome[]): Promise<Arrival[]> {
    const { resolve, stopped } = this.#context;
    const cases = outcomes.map((outcome, i) => {
      const { key, base, document } = changes[i] as OutgoingChange;
      // What the local version and the server's both descend from.
      const ancestor = portable(key, outcome.status === "accepted" ? document : base);
      return { ...outcome, key, ancestor, hasDiverged: !hasSameContent(ancestor, outcome.arrival.document) };
    });
    const locals = await this.#local.read(
      cases.filter(({ hasDiverged }) => hasDiverged).map(({ key }) => key),
    );
    const arrivals: Arrival[] = [];
    for (const { arrival, status, message, key, ancestor: base, hasDiverged } of cases) {
      if (hasDiverged) {
        const remote = portable(key, arrival.document);
        const divergence = {
          collection: this.#local.name,
          key,
          base,
          local: locals.get(key) ?? null,
          remote,
        };
        arrivals.push({ ...arrival, reply: await unlessAborted(reconcile(divergence, resolve), stopped) });
      } else {
        const refusal = status === "refused" ? (message ?? "the server refused the change") : undefined;
        arrivals.push({ ...arrival, reply: { refusal } });
      }
    }
    return arrivals;
  }
}
