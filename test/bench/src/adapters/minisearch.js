// Fulltext only; main thread, nothing persisted. It always ranks every match.
import MiniSearch from "minisearch";

export function open() {
  const index = new MiniSearch({ fields: ["bio"], idField: "_key" });
  let byKey;
  return {
    indexText(docs) {
      byKey = new Map(docs.map((d) => [d._key, d]));
      index.addAll(docs);
    },
    search: (a, b, limit) =>
      index
        .search(`${a} ${b}`, { combineWith: "AND" })
        .slice(0, limit)
        .map((hit) => byKey.get(hit.id)),
  };
}
