import { ArangoError, ErrorNum } from "../values/errors.ts";
import { describeValue } from "../values/value.ts";
import { failure, httpError, type HttpReply } from "./reply.ts";

interface AsyncRequest {
  readonly createdAt: number;
  readonly canceler: AbortController;
  reply?: HttpReply;
}

/** Requests that are answered before they run, and their replies until these are fetched. */
export class Jobs {
  readonly #jobs = new Map<string, AsyncRequest>();
  /** From the clock, so that a restarted server gives no id a second time. */
  #lastId = Date.now() * 1000;

  /** Returns the reply that the client gets at once. `work` must not reject. */
  submit(work: (signal: AbortSignal) => Promise<HttpReply>, keepsReply: boolean): HttpReply {
    const job: AsyncRequest = { createdAt: Date.now(), canceler: new AbortController() };
    const { signal } = job.canceler;
    const run = async (): Promise<void> => {
      job.reply = signal.aborted ? failure(signal.reason) : await work(signal);
    };
    setTimeout(() => void run());
    if (!keepsReply) return { status: 202 };
    const id = String(++this.#lastId);
    this.#jobs.set(id, job);
    return { status: 202, headers: { "x-arango-async-id": id } };
  }

  require(id: string): AsyncRequest {
    const job = this.#jobs.get(id);
    if (job) return job;
    if (!/^\d+$/.test(id)) throw httpError(400, `${describeValue(id)} is no job id`);
    throw httpError(404, `job ${id} not found; its result may have been fetched or deleted`);
  }

  cancel(id: string): void {
    const reason = new ArangoError(ErrorNum.requestCanceled, "the job was canceled, and has changed nothing");
    this.require(id).canceler.abort(reason);
  }

  list(areDone: boolean): string[] {
    return [...this.#jobs].filter(([, { reply }]) => areDone === (reply !== undefined)).map(([id]) => id);
  }

  remove(id: string): void {
    this.require(id);
    this.#jobs.delete(id);
  }

  removeOlderThan(time: number): void {
    for (const [id, { createdAt }] of this.#jobs) if (createdAt < time) this.#jobs.delete(id);
  }
}
