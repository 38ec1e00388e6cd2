const REGIONS = ["north", "east", "south", "west", "centre"];
const SHOP_COUNT = 97;

export function makeShops() {
  return Array.from({ length: SHOP_COUNT }, (_, i) => ({
    _key: `shop${i}`,
    region: REGIONS[i % REGIONS.length],
  }));
}

/** @param {number} count */
export function makeOrders(count) {
  return Array.from({ length: count }, (_, i) => ({
    _key: `order${i}`,
    shop: `shop${(i * 31) % SHOP_COUNT}`,
    cents: (i * 7919) % 100_000,
    paid: i % 3 !== 0,
    lines: [{ item: `Grüner Tee 🍵 ${i % 500}`, weight: (i % 40) / 8 }],
  }));
}
