// Seeded data: the same in Node (for the reference answers) and in the page.

/** mulberry32; returns a function giving floats in [0, 1). */
export function rng(seed) {
  return () => {
    let t = (seed = (seed + 0x6d2b79f5) | 0);
    t = Math.imul(t ^ (t >>> 15), t | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}
export const int = (r, n) => Math.floor(r() * n);
export const times = (n, f) => Array.from({ length: n }, (_, i) => f(i));
const round6 = (x) => Math.round(x * 1e6) / 1e6;
const syllable = (i) => "bcdfghjklmnprstvwxyz"[i % 20] + "aeiou"[Math.floor(i / 20) % 5];
const word = (i) => syllable(i % 100) + syllable(Math.floor(i / 100));
const title = (s) => s[0].toUpperCase() + s.slice(1);

export const key = (i) => "u" + String(i).padStart(7, "0");
export const point = (r) => ({ lat: round6(35 + r() * 25), lon: round6(-10 + r() * 40) });
export const CITIES = times(200, (i) => title(word(i * 37)) + "ton");
export const VOCABULARY = times(5000, word); // most frequent first

let total = 0;
const zipfCdf = VOCABULARY.map((_, i) => (total += 1 / (i + 1)));
export function zipfRank(r) {
  const x = r() * total;
  let lo = 0,
    hi = zipfCdf.length - 1;
  while (lo < hi) {
    const mid = (lo + hi) >> 1;
    if (zipfCdf[mid] < x) lo = mid + 1;
    else hi = mid;
  }
  return lo;
}

// The JSON round trip flattens concatenated strings, so no peer pays for that while timed.
const flat = (docs) => JSON.parse(JSON.stringify(docs));

export function users(count, first = 0) {
  const r = rng(1 + first);
  return flat(
    times(count, (i) => {
      const given = word(int(r, 1e4)),
        family = word(int(r, 1e4)) + syllable(int(r, 100));
      return {
        _key: key(first + i),
        name: `${title(given)} ${title(family)}`,
        email: `${given}${first + i}@example.com`,
        age: 18 + int(r, 63),
        city: CITIES[int(r, CITIES.length)],
        score: round6(r() * 1000 + (first + i) * 1e-6),
        active: r() < 0.5,
        tags: times(3, () => word(int(r, 50))),
        ...point(r),
        bio: times(12, () => VOCABULARY[zipfRank(r)]).join(" "),
      };
    }),
  );
}

/** 2n distinct edges between uniformly random users; _from and _to are bare keys. */
export function follows(n) {
  const r = rng(-1),
    pairs = new Set();
  while (pairs.size < 2 * n) pairs.add(int(r, n) * n + int(r, n));
  return flat([...pairs].map((p) => ({ _from: key(Math.floor(p / n)), _to: key(p % n) })));
}
