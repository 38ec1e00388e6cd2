import { ArangoError, ErrorNum } from "../values/errors.ts";
import { Pacer } from "./pacer.ts";
import type { FileCallOptions, FileProgress } from "./types.ts";

const MIB = 1024 * 1024;
const REPORT_INTERVAL_MS = 50;
/** About as many as the heap of a browser's worker holds. */
const MAX_DOCUMENTS = 5_000_000;

/** Follows the reading of one call's input: it reports progress, notices a cancellation and keeps the limits. */
export class Meter {
  /** How often the input will be read. */
  passes = 1;
  bytesRead = 0;
  #documents = 0;
  #expandedBytes = 0;
  #lastReport = Date.now();
  readonly #pacer: Pacer;
  readonly #totalBytes: number;
  readonly #maxBytes: number;
  readonly #options: FileCallOptions;

  constructor(totalBytes: number, options: FileCallOptions) {
    this.#totalBytes = totalBytes;
    this.#maxBytes = options.maxBytes ?? Math.min(Math.max(200 * totalBytes, 32 * MIB), 1024 * MIB);
    this.#options = options;
    this.#pacer = new Pacer(options.signal);
  }

  countExpanded(bytes: number): void {
    if ((this.#expandedBytes += bytes) <= this.#maxBytes) return;
    throw new ArangoError(
      ErrorNum.resourceLimit,
      `${this.#totalBytes} compressed bytes expand to more than ${this.#maxBytes}; ` +
        "if you trust the file, raise the limit with the maxBytes option",
    );
  }

  countDocument(): void {
    if (++this.#documents <= MAX_DOCUMENTS) return;
    throw new ArangoError(
      ErrorNum.resourceLimit,
      `there are more than ${MAX_DOCUMENTS} documents, which is too many to hold in memory`,
    );
  }

  beginSecondPass(): void {
    this.#expandedBytes = 0;
  }

  /** Lets other calls and a cancellation in, if it is time to. */
  breathe(): Promise<void> {
    if (Date.now() - this.#lastReport >= REPORT_INTERVAL_MS)
      this.#report("reading", Math.min(Math.floor(this.bytesRead / this.passes), this.#totalBytes));
    return this.#pacer.breathe();
  }

  beginWriting(): Promise<void> {
    this.#report("writing", this.#totalBytes);
    return this.#pacer.pause();
  }

  #report(phase: FileProgress["phase"], bytesRead: number): void {
    this.#lastReport = Date.now();
    this.#options.onProgress?.({
      phase,
      bytesRead,
      totalBytes: this.#totalBytes,
      documents: this.#documents,
    });
  }
}
