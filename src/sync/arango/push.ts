import { ArangoError, ErrorNum, isArangoError } from "../../values/errors.ts";
import type { LocalChange, PushOutcome, PushRequest, RemoteVersion, SyncDocument } from "../types.ts";
import type { Server, Written } from "./http.ts";
import { conditionOf, CONTENT, type Marks, type Subset } from "./layout.ts";

/** Characters of JSON in one request, unless a single document has more. */
const MAX_REQUEST_LENGTH = 2_000_000;
/** The statuses with which a server turns down a whole request for what one of its documents is like. */
const UNREADABLE_STATUSES = [400, 413];
/** A lock timeout, a deadlock, a shutdown, a read-only server and a write-write conflict. */
const PASSING_ERRORS = [18, 29, ErrorNum.shuttingDown, 1004, ErrorNum.conflict];

interface Stored {
  readonly rev: string;
  readonly marks: Marks | null;
  readonly content: SyncDocument;
  readonly isWanted: boolean;
}

type Failure = Extract<Written, { error: true }>;

/** Whether a failure is about the server's state, and not about the document. */
function isPassing({ errorNum }: Failure): boolean {
  const isOfCluster = errorNum >= 1400 && errorNum < 1500;
  return isOfCluster || PASSING_ERRORS.includes(errorNum);
}

function storedQuery(subset: Subset | undefined): string {
  return `
    FOR doc IN @@syncCollection FILTER doc._key IN @syncKeys
    RETURN { rev: doc._rev, marks: doc.zutano, content: ${CONTENT}, isWanted: !!${conditionOf(subset)} }`;
}

function versionOf(key: string, stored: Stored | undefined): RemoteVersion {
  if (!stored || stored.marks?.removed) return { key, rev: stored?.rev ?? null, document: null };
  return { key, rev: stored.rev, document: stored.content, isExcluded: !stored.isWanted };
}

/** One push. Each change is a write to one document that holds its own receipt, so none needs a transaction. */
export class Push {
  readonly #server: Server;
  readonly #subset: Subset | undefined;
  readonly #request: PushRequest;
  readonly #outcomes = new Map<LocalChange, PushOutcome>();
  readonly #stored = new Map<string, Stored>();

  constructor(server: Server, subset: Subset | undefined, request: PushRequest) {
    this.#server = server;
    this.#subset = subset;
    this.#request = request;
  }

  async run(): Promise<PushOutcome[]> {
    const { changes } = this.#request;
    const failures = await this.#write(await this.#undecided(changes), false);
    // A schema or a unique index may not allow a bare tombstone. That one then keeps its attributes.
    const removals = [...failures].flatMap(([change, failure]) =>
      change.document || isPassing(failure) ? [] : change,
    );
    for (const [change, failure] of await this.#write(removals, true)) failures.set(change, failure);
    // A write also fails if another device, or a copy of this request, came between the read and it.
    for (const change of await this.#undecided(changes.filter((change) => !this.#outcomes.has(change)))) {
      const failure = failures.get(change) as Failure;
      // Such a write may yet take effect. Without an outcome, it is sent again under the same id.
      if (isPassing(failure)) throw new ArangoError(failure.errorNum, failure.errorMessage, { code: 503 });
      this.#decide(change, "refused", failure.errorMessage);
    }
    return changes.map((change) => this.#outcomes.get(change) as PushOutcome);
  }

  /** Reads what the server holds, and returns the changes for which that does not settle the outcome. */
  async #undecided(changes: readonly LocalChange[]): Promise<LocalChange[]> {
    if (changes.length === 0) return [];
    const { collection, clientId, signal } = this.#request;
    const syncKeys = changes.map(({ key }) => key);
    const bindVars = { ...this.#subset?.bindVars, "@syncCollection": collection, syncKeys };
    const rows = await this.#server.query<Stored>(storedQuery(this.#subset), bindVars, signal);
    for (const key of syncKeys) this.#stored.delete(key);
    for (const row of rows) this.#stored.set(row.content._key as string, row);

    for (const change of changes) {
      const { id, key, baseRev, document } = change;
      const stored = this.#stored.get(key);
      if (stored?.marks?.receipts?.[clientId] === id) this.#decide(change, "accepted");
      else if ((stored?.rev ?? null) !== baseRev) this.#decide(change, "conflict");
      else if (!document && !versionOf(key, stored).document) this.#decide(change, "accepted");
      else if (document && Object.hasOwn(document, "zutano"))
        this.#decide(change, "refused", 'the attribute "zutano" is reserved for sync; rename it');
    }
    return changes.filter((change) => !this.#outcomes.has(change));
  }

  #decide(change: LocalChange, status: PushOutcome["status"], message?: string): void {
    const current = versionOf(change.key, this.#stored.get(change.key));
    this.#outcomes.set(change, { status, current, message });
  }

  async #write(changes: readonly LocalChange[], keepsRemoved: boolean): Promise<Map<LocalChange, Failure>> {
    const failures = new Map<LocalChange, Failure>();
    for (const method of ["PUT", "POST"] as const) {
      const batch = changes.filter(({ baseRev }) => (baseRev === null) === (method === "POST"));
      const results = await this.#send(
        method,
        batch.map((change) => this.#bodyOf(change, keepsRemoved)),
      );
      batch.forEach((change, i) => {
        const { key, document } = change;
        const result = results[i] as Written;
        if (result.error) failures.set(change, result);
        else this.#outcomes.set(change, { status: "accepted", current: { key, rev: result._rev, document } });
      });
    }
    return failures;
  }

  #bodyOf({ id, key, baseRev, document }: LocalChange, keepsRemoved: boolean): object {
    const { marks, content = {} } = this.#stored.get(key) ?? {};
    const receipts = { ...marks?.receipts, [this.#request.clientId]: id };
    const zutano: Marks = { stamp: null, receipts, ...(!document && { removed: true }) };
    // An edge cannot be without its ends.
    const remains = keepsRemoved ? content : { _from: content._from, _to: content._to };
    return { ...(document ?? remains), _key: key, _rev: baseRev ?? undefined, zutano };
  }

  /** Halves a request until the server takes it, or until the document that it will not take is alone. */
  async #send(method: "POST" | "PUT", bodies: readonly object[]): Promise<Written[]> {
    if (bodies.length === 0) return [];
    const { collection, signal } = this.#request;
    try {
      if (bodies.length === 1 || JSON.stringify(bodies).length <= MAX_REQUEST_LENGTH)
        return await this.#server.write(method, collection, bodies, signal);
    } catch (error) {
      if (!isArangoError(error) || !UNREADABLE_STATUSES.includes(error.code)) throw error;
      if (bodies.length === 1) return [error];
    }
    const half = bodies.length >> 1;
    const first = await this.#send(method, bodies.slice(0, half));
    return first.concat(await this.#send(method, bodies.slice(half)));
  }
}
