import { ArangoError, ErrorNum } from "../values/errors.ts";
import type { Snapshot } from "./snapshot.ts";

export interface TransactionInfo {
  id: string;
  status: "running" | "committed" | "aborted";
}

/** Whether a transaction that stays open over many calls has ended, and how. Ending it the same way again is fine. */
export class TransactionStatus {
  readonly id: string;
  #snapshot: Snapshot | undefined;
  #status: TransactionInfo["status"] = "running";
  #cause = "";

  constructor(id: string, snapshot: Snapshot) {
    this.id = id;
    this.#snapshot = snapshot;
  }

  get info(): TransactionInfo {
    return { id: this.id, status: this.#status };
  }

  /** Undefined once it has ended. */
  get snapshot(): Snapshot | undefined {
    return this.#snapshot;
  }

  requireRunning(): Snapshot {
    if (this.#snapshot) return this.#snapshot;
    throw new ArangoError(
      this.#status === "aborted" ? ErrorNum.transactionAborted : ErrorNum.disallowedOperation,
      `transaction ${this.id} ${this.#status === "aborted" ? "was" : "has been"} ${this.#status}${this.#cause}; begin a new one`,
    );
  }

  /** What a commit has to write: nothing, if that has been done. */
  uncommitted(): Snapshot | undefined {
    return this.#status === "committed" ? undefined : this.requireRunning();
  }

  abort(): TransactionInfo {
    if (this.#status !== "aborted") this.requireRunning();
    return this.end("aborted");
  }

  /** Does nothing if it has ended already. */
  end(status: "committed" | "aborted", cause = ""): TransactionInfo {
    if (this.#snapshot) [this.#status, this.#cause] = [status, cause];
    this.#snapshot?.release();
    this.#snapshot = undefined;
    return this.info;
  }
}
