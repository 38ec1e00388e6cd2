import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compareValues } from "../../src/values/compare.ts";
import { NO_RULES, TestDatabase, times } from "./database.ts";

// Each file in plans/ holds queries, each followed by its plan, its rows and what it scanned.
// To add one, write the query after a line "===", run `vitest -u`, and read the difference.

const FOLDER = join(import.meta.dirname, "plans");

/** 1,000 users on a grid, in 20 cities, of whom every tenth has a nickname; each follows the next two. */
function sampleDatabase(): TestDatabase {
  const users = times(1000, (n) => ({
    _key: `u${String(n).padStart(3, "0")}`,
    n,
    age: n % 50,
    score: (n * 7) % 1000,
    city: `city${n % 20}`,
    email: `${n}@example.com`,
    tags: [`t${n % 100}`, `t${(n + 1) % 100}`],
    lat: Math.floor(n / 40),
    lon: n % 40,
    ...(n % 10 === 0 && { nick: `nick${n}`, expires: 2e9 + n }),
  }));
  const follows = users.flatMap(({ _key }, n) =>
    users
      .slice(n + 1, n + 3)
      .map((other, i) => ({ _from: `users/${_key}`, _to: `users/${other._key}`, gap: i + 1 })),
  );
  return new TestDatabase().create("follows", follows).create("users", users, [
    { name: "byEmail", type: "hash", fields: ["email"], unique: true },
    { name: "byCity", type: "hash", fields: ["city"] },
    { name: "byScore", type: "skiplist", fields: ["score"] },
    { name: "byAgeAndScore", type: "persistent", fields: ["age", "score"] },
    { name: "byNick", type: "skiplist", fields: ["nick"], sparse: true },
    { name: "byTag", type: "hash", fields: ["tags[*]"] },
    { name: "byExpiry", type: "ttl", fields: ["expires"], expireAfter: 0 },
    { name: "byPlace", type: "geo", fields: ["lat", "lon"] },
  ]);
}

test.each(readdirSync(FOLDER))("%s", async (name) => {
  const database = sampleDatabase();
  const blocks = readFileSync(join(FOLDER, name), "utf8").split("===\n").slice(1);
  const results = blocks.map((block) => {
    const query = block.split("---\n")[0]?.trim() ?? "";
    const { text, plan } = database.explain(query);
    const { rows, extra } = database.run(query);
    if (!plan.isModificationQuery) {
      expect(rows.toSorted(compareValues), query).toEqual(
        database.rows(query, {}, NO_RULES).toSorted(compareValues),
      );
    }
    const shown = rows.length > 8 ? `${rows.length} in all` : JSON.stringify(rows);
    const { scannedFull, scannedIndex } = extra.stats;
    return `===\n${query}\n---\n${text.replace("\n\n", "\n")}\nRows: ${shown}\nScanned: ${scannedFull} in full, ${scannedIndex} by index\n`;
  });
  await expect(results.join("\n")).toMatchFileSnapshot(join(FOLDER, name));
});
