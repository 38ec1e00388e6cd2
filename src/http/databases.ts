import { SYSTEM_DATABASE } from "../engine/operations/about.ts";
import { deleteDatabase, listDatabases } from "../persistence/databases.ts";
import { ArangoError, ErrorNum } from "../values/errors.ts";
import { describeValue, type Value } from "../values/value.ts";
import { ALL_FEATURES } from "../session/features/all.ts";
import { Session, type SessionOptions } from "../session/session.ts";
import { QueryTracker } from "./query-tracker.ts";

export interface ServedDatabase {
  readonly session: Session;
  readonly queries: QueryTracker;
}

function notFound(name: string): ArangoError {
  return new ArangoError(
    ErrorNum.databaseNotFound,
    `database not found: ${describeValue(name)}; check the name, or create it first`,
  );
}

/** ArangoDB's extended rule, since `open()` takes such names too. */
function checkName(name: Value): string {
  const isLegal =
    typeof name === "string" &&
    /^(?![._\d ])[^/:\p{Cc}\p{Cs}]+$/u.test(name) &&
    !name.endsWith(" ") &&
    name === name.normalize() &&
    new TextEncoder().encode(name).length <= 128;
  if (isLegal) return name;
  throw new ArangoError(
    ErrorNum.illegalName,
    `illegal database name ${describeValue(name)}: use up to 128 bytes without "/" or ":", and start with a letter`,
  );
}

/** The databases of one server. In memory they are those that are open; otherwise, those of the origin. */
export class Databases {
  readonly #options: Omit<SessionOptions, "features">;
  /** These exist without being created. */
  readonly #builtIn: readonly string[];
  readonly #open = new Map<string, Promise<ServedDatabase>>();
  readonly #dropping = new Set<string>();

  constructor(defaultName: string, options: Omit<SessionOptions, "features">) {
    this.#options = options;
    this.#builtIn = [SYSTEM_DATABASE, defaultName];
  }

  get #isStored(): boolean {
    return this.#options.storage === "indexeddb";
  }

  async names(): Promise<string[]> {
    const stored = this.#isStored ? await listDatabases() : [];
    return [...new Set([...this.#builtIn, ...this.#open.keys(), ...stored])].sort();
  }

  async require(name: string): Promise<void> {
    if (this.#open.has(name) || this.#builtIn.includes(name)) return;
    if (!(await this.names()).includes(name)) throw notFound(name);
  }

  async open(name: string): Promise<ServedDatabase> {
    if (!this.#open.has(name)) await this.require(name);
    // Opening it now would bring it back.
    if (this.#dropping.has(name)) throw notFound(name);
    const database = await (this.#open.get(name) ?? this.#start(name));
    // A page's write that has resolved must show in its next request, whether or not word of it has come.
    database.session.refresh();
    return database;
  }

  opened(): Promise<ServedDatabase[]> {
    return Promise.all(this.#open.values());
  }

  async create(input: Value): Promise<void> {
    const name = checkName(input);
    if ((await this.names()).includes(name) || this.#open.has(name)) {
      throw new ArangoError(ErrorNum.duplicateName, `there is already a database ${describeValue(name)}`);
    }
    await this.#start(name);
  }

  async drop(name: string): Promise<void> {
    if (name === SYSTEM_DATABASE) throw new ArangoError(ErrorNum.forbidden, "_system cannot be dropped");
    await this.require(name);
    const opening = this.#open.get(name);
    this.#open.delete(name);
    this.#dropping.add(name);
    try {
      (await opening?.catch(() => undefined))?.session.stop(notFound(name));
      if (this.#isStored) await deleteDatabase(name);
    } finally {
      this.#dropping.delete(name);
    }
  }

  /** A session that fails to open or is lost is forgotten, so that the next request starts afresh. */
  #start(name: string): Promise<ServedDatabase> {
    const forget = (): void => {
      if (this.#open.get(name) === opening) this.#open.delete(name);
    };
    const opening: Promise<ServedDatabase> = Session.open(name, {
      ...this.#options,
      features: ALL_FEATURES,
      onLost: forget,
    }).then((session) => ({ session, queries: new QueryTracker(name) }));
    opening.catch(forget);
    this.#open.set(name, opening);
    return opening;
  }
}
