/**
 * Puts the changes of a collection into an order, without a clock and without locks.
 *
 * A stamp taken by the writer cannot give that order, since commits become visible out of order. So
 * writers only clear the stamp, and whoever pulls next numbers the documents that it finds without one:
 *
 * 1. Claim: it writes their keys and revisions into the collection's clock, if nobody else has.
 * 2. Stamp: it gives each the next number, if it still has that revision.
 * 3. Publish: it raises the clock's `published` past those numbers, and clears the claim.
 *
 * Each write is to a single document and guarded by its revision. Whoever finds a claim finishes it, so
 * a device that dies holds up nobody. After step 2 no document has its claimed revision any more, so a
 * straggler's writes all fail, and no stamp up to `published` can ever appear later.
 */
import { ArangoError, ErrorNum, isArangoError } from "../../values/errors.ts";
import type { Server } from "./http.ts";
import { CLOCKS_COLLECTION } from "./layout.ts";

const CLAIM_SIZE = 2000;
/** After this many turns, others have published claims that they made after this device came. */
const MAX_TURNS = 5;
const STAMP_ATTEMPTS = 3;

export interface Clock {
  readonly _key: string;
  readonly _rev: string;
  /** Random, so that a device notices if the server has been set up anew. */
  readonly epoch: string;
  readonly published: number;
  readonly claim: readonly (readonly [key: string, rev: string])[];
}

export interface Published extends Pick<Clock, "epoch" | "published"> {
  /** More documents may be waiting for a stamp. */
  readonly hasBacklog: boolean;
}

const SURVEY = `
  FOR clock IN ${CLOCKS_COLLECTION} FILTER clock._key == @name
  RETURN {
    clock,
    unstamped: (
      FOR doc IN @@collection FILTER doc.zutano.stamp == null LIMIT ${CLAIM_SIZE} RETURN [doc._key, doc._rev]
    )
  }`;

const REVISIONS = "FOR doc IN @@collection FILTER doc._key IN @keys RETURN [doc._key, doc._rev]";

export class Stamper {
  readonly #server: Server;
  readonly #name: string;
  readonly #signal: AbortSignal | undefined;

  constructor(server: Server, collection: string, signal: AbortSignal | undefined) {
    this.#server = server;
    this.#name = collection;
    this.#signal = signal;
  }

  /** Stamps one claim's worth of documents. A user who may only read gets what others have published. */
  async publish(): Promise<Published> {
    for (let turn = 1; ; turn++) {
      const { clock, unstamped } = await this.#survey();
      const isOpen = clock.claim.length > 0;
      const hasBacklog = unstamped.length === CLAIM_SIZE;
      if (turn > MAX_TURNS || (!isOpen && unstamped.length === 0)) return { ...clock, hasBacklog };
      try {
        const claimed = isOpen ? clock : await this.#change(clock, { claim: unstamped });
        if (!claimed) continue;
        await this.#stamp(claimed);
        const published = claimed.published + claimed.claim.length;
        await this.#change(claimed, { published, claim: [] });
        if (!isOpen) return { epoch: clock.epoch, published, hasBacklog };
      } catch (error) {
        if (isArangoError(error) && error.code === 403) return { ...clock, hasBacklog: false };
        throw error;
      }
    }
  }

  async #survey(): Promise<{ clock: Clock; unstamped: Clock["claim"] }> {
    const name = this.#name;
    const [survey] = await this.#server
      .query<{ clock: Clock; unstamped: Clock["claim"] }>(SURVEY, { name, "@collection": name }, this.#signal)
      .catch((error: unknown) => {
        if (isArangoError(error) && error.errorNum === ErrorNum.collectionNotFound) return [];
        throw error;
      });
    if (survey) return survey;
    throw new ArangoError(
      ErrorNum.collectionNotFound,
      `collection "${name}" is not set up for sync on the server; call remote.prepare(["${name}"]) once`,
    );
  }

  /** Undefined if somebody else has changed the clock first. */
  async #change(clock: Clock, changes: Partial<Clock>): Promise<Clock | undefined> {
    const changed = { ...clock, ...changes };
    const [result] = await this.#server.write("PUT", CLOCKS_COLLECTION, [changed], this.#signal);
    if (!result?.error) return result && { ...changed, _rev: result._rev };
    if (result.errorNum === ErrorNum.conflict) return undefined;
    throw new ArangoError(
      result.errorNum,
      `the clock of "${this.#name}" cannot be written: ${result.errorMessage}`,
    );
  }

  /** Returns only once no document has its claimed revision. */
  async #stamp({ claim, published }: Clock): Promise<void> {
    let patches = claim.map(([_key, _rev], i) => ({ _key, _rev, zutano: { stamp: published + i + 1 } }));
    for (let attempt = 1; ; attempt++) {
      const results = await this.#server.write("PATCH", this.#name, patches, this.#signal);
      const failed = patches.filter((_, i) => results[i]?.error);
      if (failed.length === 0) return;
      // Error 1200 may also mean that a running transaction holds the document, and that one may abort.
      const bindVars = { "@collection": this.#name, keys: failed.map(({ _key }) => _key) };
      const revisions = new Map(
        await this.#server.query<[string, string]>(REVISIONS, bindVars, this.#signal),
      );
      const unchanged = failed.filter(({ _key, _rev }) => revisions.get(_key) === _rev);
      const [first] = unchanged;
      if (!first) return;
      const result = results[patches.indexOf(first)];
      if (attempt === STAMP_ATTEMPTS && result?.error) {
        const message = `the server does not let sync stamp "${this.#name}/${first._key}": ${result.errorMessage}`;
        const isLasting = result.errorNum === ErrorNum.validationFailed;
        throw new ArangoError(result.errorNum, message, { code: isLasting ? 400 : 503 });
      }
      patches = unchanged;
    }
  }
}
