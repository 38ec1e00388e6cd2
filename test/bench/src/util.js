// The application code that a user writes around a peer which lacks a feature.

export function* chunks(items, size = 5000) {
  for (let i = 0; i < items.length; i += size) yield items.slice(i, i + size);
}

/** The k items with the smallest by(item), in order. */
export function smallest(items, k, by) {
  const best = [];
  for (const item of items) {
    const value = by(item);
    if (best.length === k && value >= best[k - 1].value) continue;
    const at = best.findIndex((b) => b.value > value);
    best.splice(at < 0 ? best.length : at, 0, { value, item });
    if (best.length > k) best.pop();
  }
  return best.map((b) => b.item);
}

export function cityStats(docs) {
  const groups = new Map();
  for (const { city, score } of docs) {
    const group = groups.get(city);
    if (group) {
      group.count++;
      group.sum += score;
    } else {
      groups.set(city, { count: 1, sum: score });
    }
  }
  return [...groups].map(([city, { count, sum }]) => ({ city, count, avg: sum / count }));
}

/** Distinct vertices 1 to 3 hops from start; step(keys) gives the keys they follow. */
export async function threeHops(start, step) {
  const seen = new Set();
  let frontier = [start];
  for (let hop = 0; hop < 3 && frontier.length; hop++) {
    frontier = (await step(frontier)).filter((k) => !seen.has(k) && seen.add(k));
  }
  return seen.size;
}

const RAD = Math.PI / 180;
/** Great-circle distance in degrees. */
export function distance(a, b) {
  const h =
    Math.sin(((a.lat - b.lat) * RAD) / 2) ** 2 +
    Math.cos(a.lat * RAD) * Math.cos(b.lat * RAD) * Math.sin(((a.lon - b.lon) * RAD) / 2) ** 2;
  return (2 * Math.asin(Math.sqrt(h))) / RAD;
}

/** Exact nearest k from a box query, growing the box as needed (no poles, no date line). */
export async function nearestByBox(at, k, inBox) {
  for (let r = 0.2; ; r *= 2) {
    const w = r / Math.cos(Math.min(89, Math.abs(at.lat) + r) * RAD);
    const found = await inBox(at.lat - r, at.lat + r, at.lon - w, at.lon + w);
    const best = smallest(found, k, (p) => distance(at, p));
    if (r > 180 || (best.length === k && distance(at, best[k - 1]) <= r)) return best;
  }
}
