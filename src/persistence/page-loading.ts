import type { Device } from "./device.ts";
import type { PageEntry } from "./manifest.ts";
import { decodePage, type Page } from "./pages.ts";

/** Small enough that other calls get a turn between groups, and no transaction stays open for long. */
const PAGES_PER_READ = 16;
const READS_AHEAD = 6;

/** Reads pages in order, decoding some while the next are on their way. Returns what was damaged. */
export async function loadPages(
  device: Device,
  entries: readonly PageEntry[],
  collectionName: string,
  receive: (page: Page, id: number) => void,
): Promise<string | undefined> {
  const groupCount = Math.ceil(entries.length / PAGES_PER_READ);
  const reads: Promise<unknown[][]>[] = [];
  const damaged: PageEntry[] = [];
  const group = (i: number): PageEntry[] => entries.slice(i * PAGES_PER_READ, (i + 1) * PAGES_PER_READ);
  for (let i = 0, requested = 0; i < groupCount; i++) {
    while (requested < Math.min(groupCount, i + READS_AHEAD)) {
      const read = device.readPages(group(requested++));
      // A failure is reported when its turn comes, unless an earlier one ends the loop.
      read.catch(() => undefined);
      reads.push(read);
    }
    const records = await reads.shift();
    group(i).forEach((entry, position) => {
      const page = decodePage(records?.[position] ?? [], collectionName);
      if (page) receive(page, entry[0]);
      else damaged.push(entry);
    });
  }
  if (damaged.length === 0) return undefined;
  const documents = damaged.reduce((sum, [, , , count]) => sum + count, 0);
  const pages = damaged.length === 1 ? `page ${damaged[0]?.[0]} is` : `${damaged.length} pages are`;
  return `${pages} missing or damaged, with ${documents} documents`;
}
