/** A seeded source of whole numbers below a limit. */
export function seededRandom(seed: number): (limit: number) => number {
  let state = Math.imul(seed, 2654435761) + 1;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

/** The seeds that a test runs with: its own, or under `npm run soak` as many fresh ones as were asked for. */
export function seeds(defaults: number[]): number[] {
  const { ZUTANO_SOAK_SEED: first, ZUTANO_SOAK_COUNT: count } = process.env;
  return first ? Array.from({ length: Number(count) }, (_, i) => Number(first) + i) : defaults;
}
