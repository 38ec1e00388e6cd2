import "fake-indexeddb/auto";
import { onTestFinished } from "vitest";
import type { OperationContext } from "../../src/engine/operations/context.ts";
import { ALL_FEATURES } from "../../src/session/features/all.ts";
import { Session, type TransactOptions, type SessionOptions } from "../../src/session/session.ts";
import { footprint } from "../../src/store/footprint.ts";
import "../support/teardown.ts";

/** A stored database with the collections a, b and c. Each call with one name gives another tab on it. */
export async function openSession(name: string, options: Partial<SessionOptions> = {}): Promise<Session> {
  const session = await Session.open(name, { features: ALL_FEATURES, ...options });
  onTestFinished(() => session.stop());
  await session.run("ensureCollections", [{ a: {}, b: {}, c: {} }]);
  return session;
}

export async function ask(session: Session, text: string, options?: TransactOptions) {
  return (await session.run("runQuery", [text], options)).rows;
}

export function keysOf({ database }: OperationContext, name: string): string[] {
  const keys: string[] = [];
  database.collection(name).scan(({ _key }) => keys.push(_key) > 0);
  return keys;
}

interface SlowCall<Result> {
  reads?: string[] | "all";
  writes?: string[];
  before?: (context: OperationContext) => unknown;
  after: (context: OperationContext) => Result;
  signal?: AbortSignal;
}

/** A call that stays paused between `before` and `after` for as long as the test likes. */
export function slowCall<Result>(session: Session, call: SlowCall<Result>) {
  const { reads = [], writes = [], before, after, signal } = call;
  let notePause: () => void;
  const state = { runs: 0, mayEnd: false, paused: new Promise<void>((resolve) => (notePause = resolve)) };
  const answer = session.transact(
    function* (context) {
      state.runs++;
      before?.(context);
      do {
        notePause();
        yield 1;
      } while (!state.mayEnd);
      return after(context);
    },
    { footprint: () => footprint(reads, writes), signal },
  );
  return Object.assign(state, { end: () => ((state.mayEnd = true), answer), answer });
}

/** Whether a call is still unanswered after some that were made later, and that it cannot hold up, are. */
export async function isWaiting(session: Session, call: Promise<unknown>): Promise<boolean> {
  let isSettled = false;
  call.finally(() => (isSettled = true)).catch(() => undefined);
  for (let i = 0; i < 10; i++) {
    await session.run("describeVersion", []);
    await new Promise((resolve) => setTimeout(resolve, 2));
  }
  return !isSettled;
}
