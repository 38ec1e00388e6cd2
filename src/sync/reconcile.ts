import type { Reconciliation } from "../engine/operations/sync-arrivals.ts";
import { hasSameContent, type Version } from "../store/sync-records.ts";
import { badParameter, messageOf } from "../values/errors.ts";
import { fromInput } from "../values/from-input.ts";
import { copyValue, describeValue, isObject } from "../values/value.ts";
import { mergeVersions } from "./merge.ts";
import type { Resolver } from "./types.ts";

/** A document that the server has changed since `base`. All versions are in portable form. */
export interface Divergence {
  readonly collection: string;
  readonly key: string;
  readonly base: Version;
  readonly local: Version;
  readonly remote: Version;
}

async function ask(resolve: Resolver, divergence: Divergence): Promise<Version | undefined> {
  const { collection, key, base, local, remote } = copyValue(divergence);
  const answer = await resolve(base, local, remote, { collection, key });
  if (answer === undefined) return undefined;
  const version = fromInput(answer, "the result of resolve");
  if (version === null || isObject(version)) return version;
  throw badParameter(`resolve must return a document, null or undefined, not ${describeValue(version)}`);
}

function describeLoss(clashes: readonly string[]): string {
  if (clashes.length === 0) return "resolve did not keep the changes of both sides";
  if (clashes[0] === "") return "one side removed the document, and the other changed it";
  return `both sides changed ${clashes.join(", ")}`;
}

/** What becomes of the local version, with a record of the conflict unless every change survives. */
export async function reconcile(
  divergence: Divergence,
  resolve: Resolver | undefined,
): Promise<Reconciliation> {
  const { base, local, remote } = divergence;
  const { merged: byDefault, clashes } = mergeVersions(base, local, remote);
  let merged = byDefault;
  // Two equal edits may still add up, as those of a counter do. Two equal creations or removals are one.
  const isAgreed = hasSameContent(local, remote) && !(base && local);
  if (resolve && !isAgreed && !hasSameContent(local, base)) {
    try {
      const chosen = await ask(resolve, divergence);
      if (chosen !== undefined) merged = chosen;
    } catch (error) {
      return { merge: { local, merged: local }, failure: messageOf(error) };
    }
  }
  if (clashes.length === 0 && hasSameContent(merged, byDefault)) return { merge: { local, merged } };
  const conflict = { ...divergence, resolved: merged, message: describeLoss(clashes) };
  return { merge: { local, merged, conflict } };
}
