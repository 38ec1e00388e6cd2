import { pack, type PackedList } from "../values/packed-list.ts";
import type { Reply } from "./protocol.ts";

/** An array travels in parts of this many items, since the page is blocked while it receives a message. */
const PART_LENGTH = 1000;
/** More open exchanges than this are of no use, and are answered with nothing. */
const MAX_OPEN_EXCHANGES = 8;

/** Collects replies, and hands them to the client's open exchanges in order. */
export class Outbox {
  readonly #exchanges: ((replies: PackedList) => void)[] = [];
  /** The replies by message. Each holds about one part's worth of items at most. */
  readonly #messages: { readonly replies: Reply[]; items: number }[] = [];
  #isScheduled = false;

  /** Resolves with the next message. */
  receive(): Promise<PackedList> {
    if (this.#messages.length > 0 || this.#exchanges.length >= MAX_OPEN_EXCHANGES) this.#schedule();
    return new Promise((resolve) => this.#exchanges.push(resolve));
  }

  send(reply: Reply, items = 1): void {
    const last = this.#messages.at(-1);
    if (last && last.items + items <= PART_LENGTH) {
      last.replies.push(reply);
      last.items += items;
    } else {
      this.#messages.push({ replies: [reply], items });
    }
    this.#schedule();
  }

  sendValue(id: number, kind: "result" | "notice", value: unknown): void {
    const list = Array.isArray(value) ? value : rowsOf(value);
    if (!list) return this.send(kind === "result" ? { id, result: value } : { id, notice: value });
    let start = 0;
    for (; start + PART_LENGTH < list.length; start += PART_LENGTH) {
      this.send({ id, part: pack(list.slice(start, start + PART_LENGTH)) }, PART_LENGTH);
    }
    const part = pack(start > 0 ? list.slice(start) : list);
    const rest = list === value ? null : { ...(value as object), result: null };
    this.send(
      kind === "result" ? { id, part, result: rest } : { id, part, notice: rest },
      list.length - start,
    );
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
      this.#exchanges.shift()?.(pack(this.#messages.shift()?.replies ?? []));
    }
  }
}

/** The rows of a cursor's batch. */
function rowsOf(value: unknown): readonly unknown[] | undefined {
  const isBatch = typeof value === "object" && value !== null && "hasMore" in value && "result" in value;
  return isBatch && Array.isArray(value.result) ? value.result : undefined;
}
