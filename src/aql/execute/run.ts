import type { DatabaseAccess } from "../../store/access.ts";
import { ArangoError, ErrorNum } from "../../values/errors.ts";
import type { Value } from "../../values/value.ts";
import { checkArity, requireFunction, type FindFunction } from "../function-lookup.ts";
import type { FunctionContext } from "../functions/definition.ts";
import type { SearchLimits } from "../graph/limits.ts";
import { DEFAULT_MAX_WARNINGS } from "../query-input.ts";
import type { QueryOptions, QueryStats, QueryWarning } from "../query-types.ts";
import type { Clock } from "./clock.ts";
import type { BatchSink, ScanPosition } from "./columns.ts";

const DEFAULT_MEMORY_LIMIT = 2 ** 30;
const BYTES_PER_TICK = 256;

/** What a query runs on, from its planning to its last row. */
export interface Setting {
  readonly database: DatabaseAccess;
  readonly options: QueryOptions;
  readonly clock: Clock;
  readonly findFunction: FindFunction;
}

/** All that changes while a query runs. The compiled closures hold no state, so runs can share them. */
export class Run implements SearchLimits {
  /** Does not show what the query writes; `currentDatabase` does. */
  readonly database: DatabaseAccess;
  readonly currentDatabase: DatabaseAccess;
  /** The variables of the current row, then bind values and literals. */
  readonly registers: Value[];
  /** What single expressions and steps keep from row to row, each at its own index. */
  readonly caches: unknown[] = [];
  /** By the register of its variable, while a full scan is under way. */
  readonly scanPositions: (ScanPosition | undefined)[];
  /** By the same register: who takes the scan's rows a chunk at a time, instead of one by one. */
  batchSinks: Map<number, BatchSink> | undefined;
  readonly warnings: QueryWarning[] = [];
  readonly functionContext: FunctionContext;
  readonly stats: QueryStats = {
    writesExecuted: 0,
    writesIgnored: 0,
    scannedFull: 0,
    scannedIndex: 0,
    filtered: 0,
    cursorsCreated: 0,
    cursorsRearmed: 0,
    documentLookups: 0,
    seeks: 0,
    cacheHits: 0,
    cacheMisses: 0,
    httpRequests: 0,
    intermediateCommits: 0,
    executionTime: 0,
    peakMemoryUsage: 0,
  };
  /** The function being called, for its warnings. */
  calleeName = "";
  /** The rows that reached the last `LIMIT`, or would have. */
  fullCount = 0;
  readonly options: QueryOptions;
  readonly clock: Clock;
  readonly #memoryLimit: number;
  #memory = 0;

  constructor(
    { database, options, clock, findFunction }: Setting,
    registers: Value[],
    withoutWrites: DatabaseAccess,
  ) {
    this.database = withoutWrites;
    this.currentDatabase = database;
    this.registers = registers;
    this.scanPositions = Array<undefined>(registers.length).fill(undefined);
    this.options = options;
    this.clock = clock;
    this.#memoryLimit = (options.memoryLimit ?? DEFAULT_MEMORY_LIMIT) || Infinity;
    this.functionContext = {
      database: this.database,
      warn: (errorNum, message) => this.warn(errorNum, `${this.calleeName}(): ${message}`),
      reserve: (bytes) => this.checkRoom(bytes),
      tick: (count) => clock.tick(count),
      callFunction: (name, args) => {
        const callee = requireFunction(findFunction, name);
        checkArity(callee, args.length);
        this.calleeName = callee.name;
        return callee.run(this.functionContext, ...args);
      },
    };
  }

  warn(code: number, message: string): null {
    const { failOnWarning, maxWarningCount = DEFAULT_MAX_WARNINGS } = this.options;
    if (failOnWarning) throw new ArangoError(code, message);
    if (this.warnings.length < maxWarningCount) this.warnings.push({ code, message });
    return null;
  }

  /** See `Clock`. */
  tick(count = 1): boolean {
    return this.clock.tick(count);
  }

  /** Accounts for the time that it takes to read or build a value of this size. */
  tickFor(bytes: number): void {
    this.clock.tick(Math.min(bytes / BYTES_PER_TICK, 2 ** 20) | 0);
  }

  /** Throws unless this many more bytes would fit. */
  checkRoom(bytes: number): void {
    if (this.#memory + bytes > this.#memoryLimit) {
      const message = `the query would use more than ${this.#memoryLimit} bytes; narrow it, or raise memoryLimit`;
      throw new ArangoError(ErrorNum.resourceLimit, message);
    }
    if (bytes > BYTES_PER_TICK) this.tickFor(bytes);
  }

  reserve(bytes: number): void {
    this.checkRoom(bytes);
    this.#memory += bytes;
    if (this.#memory > this.stats.peakMemoryUsage) this.stats.peakMemoryUsage = this.#memory;
  }

  release(bytes: number): void {
    this.#memory -= bytes;
  }
}
