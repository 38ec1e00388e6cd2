import type { Device } from "./device.ts";
import type { PageEntry } from "./manifest.ts";
import { decodePage, type Page } from "./pages.ts";

/** Small enough that other calls get a turn between groups, and no transaction stays open for long. */
const PAGES_PER_READ = 16;
const READS_AHEAD = 6;
/** A load of up to this many pages is not made to wait for the decoding of longer ones. */
const SHORT_LOAD_PAGES = 2 * PAGES_PER_READ;

type Receive = (page: Page, id: number) => void;

export class PageLoader {
  readonly #device: Device;
  readonly #shortLoads = new Set<Promise<unknown>>();

  constructor(device: Device) {
    this.#device = device;
  }

  /** Reads pages in order, decoding some while the next are on their way. Returns what was damaged. */
  async load(
    entries: readonly PageEntry[],
    collectionName: string,
    receive: Receive,
  ): Promise<string | undefined> {
    const loading = this.#read(entries, collectionName, receive);
    if (entries.length <= SHORT_LOAD_PAGES) this.#shortLoads.add(loading);
    try {
      return describeDamage(await loading);
    } finally {
      this.#shortLoads.delete(loading);
    }
  }

  async #read(entries: readonly PageEntry[], collectionName: string, receive: Receive): Promise<PageEntry[]> {
    const groupCount = Math.ceil(entries.length / PAGES_PER_READ);
    const reads: Promise<unknown[][]>[] = [];
    const damaged: PageEntry[] = [];
    const group = (i: number): PageEntry[] => entries.slice(i * PAGES_PER_READ, (i + 1) * PAGES_PER_READ);
    for (let i = 0, requested = 0; i < groupCount; i++) {
      // It starts with few, since the reads of calls that were made at the same time line up behind these.
      while (requested < Math.min(groupCount, i + Math.min(READS_AHEAD, 2 + 2 * i))) {
        const read = this.#device.readPages(group(requested++));
        // A failure is reported when its turn comes, unless an earlier one ends the loop.
        read.catch(() => undefined);
        reads.push(read);
      }
      const records = await reads.shift();
      if (entries.length > SHORT_LOAD_PAGES && this.#shortLoads.size > 0) {
        await Promise.allSettled(this.#shortLoads);
        // Lets their callers be answered first.
        await new Promise((resolve) => setTimeout(resolve));
      }
      group(i).forEach((entry, position) => {
        const page = decodePage(records?.[position] ?? [], collectionName);
        if (page) receive(page, entry[0]);
        else damaged.push(entry);
      });
    }
    return damaged;
  }
}

function describeDamage(damaged: readonly PageEntry[]): string | undefined {
  if (damaged.length === 0) return undefined;
  const documents = damaged.reduce((sum, [, , , count]) => sum + count, 0);
  const pages = damaged.length === 1 ? `page ${damaged[0]?.[0]} is` : `${damaged.length} pages are`;
  return `${pages} missing or damaged, with ${documents} documents`;
}
