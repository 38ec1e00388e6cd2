// Far-reaching graph walks only, by hand: main thread, a Map of lists, nothing persisted.
export function open() {
  const targets = new Map();

  /** Searches level by level, until `goal` is seen or nothing is left. */
  function search(start, goal) {
    const seen = new Set([start]);
    let levels = 1;
    for (let frontier = [start]; frontier.length > 0 && !seen.has(goal); levels++) {
      const next = [];
      for (const key of frontier) {
        for (const to of targets.get(key) ?? []) if (!seen.has(to) && seen.add(to)) next.push(to);
      }
      frontier = next;
    }
    return { seen, levels };
  }
  return {
    loadEdges(edges) {
      for (const { _from } of edges) targets.set(_from, []);
      for (const { _from, _to } of edges) targets.get(_from).push(_to);
    },
    shortestPath(from, to) {
      const { seen, levels } = search(from, to);
      return seen.has(to) ? levels : 0;
    },
    reach: (key) => search(key).seen.size - 1,
  };
}
