import type { Device } from "./device.ts";
import { mentions } from "./key-lookup.ts";
import type { PageEntry } from "./manifest.ts";
import { decodePage, type EncodedPage, type Page } from "./pages.ts";
import { joinRecords } from "./records.ts";

/** Small enough that other calls get a turn between groups, and no transaction stays open for long. */
const PAGES_PER_READ = 16;
const READS_AHEAD = 6;
/** A load of up to this many pages is not made to wait for the decoding of longer ones. */
const SHORT_LOAD_PAGES = 2 * PAGES_PER_READ;

type Receive = (page: Page, id: number) => void;

interface PageRecords {
  readonly entry: PageEntry;
  readonly records: readonly unknown[];
}

export class PageLoader {
  readonly #device: Device;
  readonly #running = new Set<Promise<unknown>>();
  /** Those of the running tasks that long loads let pass. */
  readonly #urgent = new Set<Promise<unknown>>();
  /** By page id: what a search or a fetch has read, for the load that waits behind it. */
  readonly #readAlready = new Map<number, readonly unknown[]>();

  constructor(device: Device) {
    this.#device = device;
  }

  /** Reads pages in order, decoding some while the next are on their way. Returns what was damaged. */
  load(entries: readonly PageEntry[], collectionName: string, receive: Receive): Promise<string | undefined> {
    const isShort = entries.length <= SHORT_LOAD_PAGES;
    return this.#run(isShort, async () => {
      const damaged: PageEntry[] = [];
      for await (const group of this.#read(entries)) {
        if (!isShort && this.#urgent.size > 0) await this.#giveWay();
        for (const { entry, records } of group) {
          const page = decodePage(records, collectionName);
          if (page) receive(page, entry[0]);
          else damaged.push(entry);
        }
      }
      return describeDamage(damaged);
    });
  }

  /** The intact page that holds a key, if it finds one. It decodes only pages in whose bytes the key occurs. */
  search(entries: readonly PageEntry[], collectionName: string, key: string): Promise<Page | undefined> {
    return this.#run(true, async () => {
      for await (const group of this.#read(entries)) {
        for (const { entry, records } of group) this.#readAlready.set(entry[0], records);
        for (const { records } of group) {
          const page = records.some((record) => mentions(record, key)) && decodePage(records, collectionName);
          if (page && page.documents.some(({ _key }) => _key === key)) return page;
        }
      }
      return undefined;
    });
  }

  /** All pages, checked but not decoded. Undefined if one is damaged. */
  fetch(entries: readonly PageEntry[]): Promise<EncodedPage[] | undefined> {
    return this.#run(true, async () => {
      const pages: EncodedPage[] = [];
      for await (const group of this.#read(entries)) {
        for (const { entry, records } of group) {
          const payload = joinRecords(records);
          if (payload?.length !== entry[2]) return undefined;
          this.#readAlready.set(entry[0], records);
          pages.push({ firstSlot: entry[1], payload });
        }
      }
      return pages;
    });
  }

  async #run<T>(isUrgent: boolean, task: () => Promise<T>): Promise<T> {
    const running = task();
    this.#running.add(running);
    if (isUrgent) this.#urgent.add(running);
    try {
      return await running;
    } finally {
      this.#running.delete(running);
      this.#urgent.delete(running);
      if (this.#running.size === 0) this.#readAlready.clear();
    }
  }

  async #giveWay(): Promise<void> {
    await Promise.allSettled(this.#urgent);
    // Lets their callers be answered first.
    await new Promise((resolve) => setTimeout(resolve));
  }

  async *#read(entries: readonly PageEntry[]): AsyncGenerator<PageRecords[]> {
    const groupCount = Math.ceil(entries.length / PAGES_PER_READ);
    const reads: Promise<PageRecords[]>[] = [];
    for (let i = 0, requested = 0; i < groupCount; i++) {
      // It starts with few, since the reads of calls that were made at the same time line up behind these.
      while (requested < Math.min(groupCount, i + Math.min(READS_AHEAD, 2 + 2 * i))) {
        const read = this.#readGroup(entries.slice(requested * PAGES_PER_READ, ++requested * PAGES_PER_READ));
        // A failure is reported when its turn comes, unless an earlier one ends the loop.
        read.catch(() => undefined);
        reads.push(read);
      }
      yield await (reads.shift() as Promise<PageRecords[]>);
    }
  }

  async #readGroup(entries: readonly PageEntry[]): Promise<PageRecords[]> {
    const known = entries.map(([id]) => this.#readAlready.get(id));
    // Even without a page to read, so that other calls get their turn.
    const fetched = await this.#device.readPages(entries.filter((_, i) => !known[i]));
    return entries.map((entry, i) => ({ entry, records: known[i] ?? fetched.shift() ?? [] }));
  }
}

function describeDamage(damaged: readonly PageEntry[]): string | undefined {
  if (damaged.length === 0) return undefined;
  const documents = damaged.reduce((sum, [, , , count]) => sum + count, 0);
  const pages = damaged.length === 1 ? `page ${damaged[0]?.[0]} is` : `${damaged.length} pages are`;
  return `${pages} missing or damaged, with ${documents} documents`;
}
