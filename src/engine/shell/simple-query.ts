import type { QueryResult } from "../../aql/query-types.ts";
import { badParameter } from "../../values/errors.ts";
import { describeValue } from "../../values/value.ts";
import { checkCount, type SimpleQuery } from "../operations/simple-queries.ts";
import { Rows } from "./cursor.ts";

export type RunQuery = (query: SimpleQuery) => QueryResult;

/** A query that runs when its rows are first asked for. `skip` and `limit` each return a new query. */
export class ShellQuery<Row = unknown> extends Rows<Row> {
  protected readonly run: RunQuery;
  protected readonly description: SimpleQuery;
  #batchSize: number | null = null;

  constructor(run: RunQuery, description: SimpleQuery) {
    super();
    this.run = run;
    this.description = description;
  }

  protected fetch(): Row[] {
    return this.run(this.description).rows as Row[];
  }

  protected refine(changes: object): this {
    const Query = this.constructor as new (run: RunQuery, description: SimpleQuery) => this;
    const query = new Query(this.run, { ...this.description, ...changes });
    query.#batchSize = this.#batchSize;
    return query;
  }

  /** Leaves out the first rows. It is applied before `limit`, whichever is called first. */
  skip(count: number): this {
    return this.refine({ skip: (this.description.skip ?? 0) + checkCount("skip", count) });
  }

  limit(count: number): this {
    return this.refine({ limit: Math.min(this.description.limit ?? Infinity, checkCount("limit", count)) });
  }

  /** How many documents match; with `afterPaging`, how many of them `skip` and `limit` leave. */
  count(afterPaging = false): number {
    const { skip, limit } = this.description;
    if (afterPaging || (skip === undefined && limit === undefined)) return this.rows.length;
    return this.run({ ...this.description, fullCount: true }).extra.stats.fullCount as number;
  }

  /** Runs the query now, unless it has run already. */
  execute(batchSize?: number): this {
    if (batchSize !== undefined) this.setBatchSize(batchSize);
    this.hasNext();
    return this;
  }

  /** Is only remembered: in one thread there are no batches to transfer. */
  setBatchSize(batchSize: number): this {
    this.#batchSize = checkBatchSize(batchSize);
    return this;
  }

  getBatchSize(): number | null {
    return this.#batchSize;
  }
}

export function checkBatchSize(batchSize: number): number {
  if (typeof batchSize === "number" && batchSize >= 1) return Math.trunc(batchSize);
  throw badParameter(`batchSize must be a number of at least 1, not ${describeValue(batchSize)}`);
}

/** A query whose rows come nearest first. */
export class ShellDistanceQuery<Row = unknown> extends ShellQuery<Row> {
  /** Adds to each row its distance in metres, as the attribute `name`. */
  distance<Name extends string = "distance">(name?: Name): ShellDistanceQuery<Row & Record<Name, number>> {
    return this.refine({ distance: name ?? "distance" }) as ShellDistanceQuery<Row & Record<Name, number>>;
  }
}

/** The queries that one geo index answers. */
export class ShellGeoQueries<Row = unknown> {
  readonly #run: RunQuery;
  readonly #geo: string | undefined;

  constructor(run: RunQuery, indexId?: string) {
    this.#run = run;
    this.#geo = indexId;
  }

  near(latitude: number, longitude: number): ShellDistanceQuery<Row> {
    return new ShellDistanceQuery(this.#run, { type: "near", geo: this.#geo, latitude, longitude });
  }

  within(latitude: number, longitude: number, radius: number): ShellDistanceQuery<Row> {
    return new ShellDistanceQuery(this.#run, { type: "within", geo: this.#geo, latitude, longitude, radius });
  }

  withinRectangle(
    latitude1: number,
    longitude1: number,
    latitude2: number,
    longitude2: number,
  ): ShellQuery<Row> {
    const corners = { latitude1, longitude1, latitude2, longitude2 };
    return new ShellQuery(this.#run, { type: "withinRectangle", geo: this.#geo, ...corners });
  }
}
