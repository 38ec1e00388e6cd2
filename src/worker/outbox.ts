import { pack, type PackedList } from "../values/packed-list.ts";
import { copyValue } from "../values/value.ts";
import type { Reply } from "./protocol.ts";

/** An array travels in parts of this many items, since the page is blocked while it receives a message. */
const PART_LENGTH = 1000;
/** More open exchanges than this are of no use, and are answered with nothing. */
const MAX_OPEN_EXCHANGES = 8;

/**
 * Collects replies, and hands them to the client's open exchanges in order. Results share objects with the store
 * and with each other, and structured clone would keep that up within a message, so each leaves as a copy.
 */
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

  /** The `part` of a reply is a plain list here, and is packed when its message leaves. */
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
      this.send({ id, part: list.slice(start, start + PART_LENGTH) }, PART_LENGTH);
    }
    const part = start > 0 ? list.slice(start) : list;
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
      this.#exchanges.shift()?.(packReplies(this.#messages.shift()?.replies ?? []));
    }
  }
}

/** Packing takes most objects apart anyway, so only what it leaves whole is copied. */
function packReplies(replies: readonly Reply[]): PackedList {
  // A file is no JSON, and cannot be changed.
  const isFile = (reply: Reply): boolean => "result" in reply && reply.result instanceof Blob;
  if (!replies.some((reply) => "part" in reply || isFile(reply))) return pack(replies, copyValue);
  return pack(
    replies.map((reply) => {
      if (!("part" in reply && reply.part)) return isFile(reply) ? reply : copyValue(reply);
      return { ...copyValue({ ...reply, part: [] }), part: pack(reply.part, copyValue) };
    }),
  );
}

/** The rows of a cursor's batch. */
function rowsOf(value: unknown): readonly unknown[] | undefined {
  const isBatch = typeof value === "object" && value !== null && "hasMore" in value && "result" in value;
  return isBatch && Array.isArray(value.result) ? value.result : undefined;
}
