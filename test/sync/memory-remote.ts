import type { LocalChange, PushOutcome, Remote, RemoteVersion } from "zutano/sync";

interface Row {
  version: RemoteVersion;
  /** The number of the write that made this version. */
  sequence: number;
  /** The id of each device's last accepted change. */
  receipts: Map<string, string>;
}

export function memoryRemote(pageSize = 1000): Remote<number> {
  const tables = new Map<string, Map<string, Row>>();
  let lastSequence = 0;

  function tableOf(collection: string): Map<string, Row> {
    const table = tables.get(collection) ?? new Map<string, Row>();
    tables.set(collection, table);
    return table;
  }

  // On a real backend, this function is one transaction.
  function apply(table: Map<string, Row>, clientId: string, change: LocalChange): PushOutcome {
    const { id, key, baseRev, document } = change;
    const row = table.get(key);
    const current = row?.version ?? { key, rev: null, document: null };
    if (row?.receipts.get(clientId) === id) return { status: "accepted", current };
    if (current.rev !== baseRev) return { status: "conflict", current };
    if (JSON.stringify(document).length > 100_000) return { status: "refused", current, message: "too long" };

    const sequence = ++lastSequence;
    const version = { key, rev: String(sequence), document };
    table.set(key, { version, sequence, receipts: new Map(row?.receipts).set(clientId, id) });
    return { status: "accepted", current: version };
  }

  return {
    async pull({ collection, checkpoint }) {
      const after = checkpoint ?? 0;
      const changed = [...tableOf(collection).values()].filter(({ sequence }) => sequence > after);
      const page = changed.sort((a, b) => a.sequence - b.sequence).slice(0, pageSize);
      return {
        versions: page.map(({ version }) => version),
        checkpoint: page.at(-1)?.sequence ?? after,
        hasMore: changed.length > page.length,
        remaining: changed.length - page.length,
      };
    },

    async push({ collection, clientId, changes }) {
      return changes.map((change) => apply(tableOf(collection), clientId, change));
    },
  };
}
