import type { Reply } from "./protocol.ts";

/** An array travels in parts of this many items, since the page is blocked while it receives a message. */
const PART_LENGTH = 1000;
/** More open exchanges than this are of no use, and are answered with nothing. */
const MAX_OPEN_EXCHANGES = 8;

/** Collects replies, and hands them to the client's open exchanges in order. */
export class Outbox {
  readonly #exchanges: ((replies: Reply[]) => void)[] = [];
  /** The replies by message. Each holds a few parts' worth of items at most. */
  readonly #messages: { readonly replies: Reply[]; items: number }[] = [];
  #isScheduled = false;

  /** Resolves with the next message. */
  receive(): Promise<Reply[]> {
    this.#schedule();
    return new Promise((resolve) => this.#exchanges.push(resolve));
  }

  send(reply: Reply, items = 1): void {
    const last = this.#messages.at(-1);
    if (last && last.items + items <= 2 * PART_LENGTH) {
      last.replies.push(reply);
      last.items += items;
    } else {
      this.#messages.push({ replies: [reply], items });
    }
    this.#schedule();
  }

  sendValue(id: number, kind: "result" | "notice", value: unknown): void {
    let rest = value;
    if (Array.isArray(value) && value.length > PART_LENGTH) {
      let start = 0;
      for (; start + PART_LENGTH < value.length; start += PART_LENGTH) {
        this.send({ id, part: value.slice(start, start + PART_LENGTH) }, PART_LENGTH);
      }
      rest = value.slice(start);
    }
    this.send(kind === "result" ? { id, result: rest } : { id, notice: rest }, itemsIn(rest));
  }

  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    // `queueMicrotask` does the same, by way of the browser, at several times the cost.
    void Promise.resolve().then(() => this.#flush());
  }

  #flush(): void {
    this.#isScheduled = false;
    while (this.#exchanges.length > (this.#messages.length > 0 ? 0 : MAX_OPEN_EXCHANGES)) {
      this.#exchanges.shift()?.(this.#messages.shift()?.replies ?? []);
    }
  }
}

/** The length of an array, or of a cursor's batch. */
function itemsIn(value: unknown): number {
  const list =
    typeof value === "object" && value !== null && "hasMore" in value && "result" in value
      ? value.result
      : value;
  return Array.isArray(list) ? list.length + 1 : 1;
}
