// What scenario-app/airports.js must report, worked out without the package.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/project.js";

export const AIRPORTS_CSV = readFileSync(join(root, "public/airports.csv"), "utf8");

export function expectedAirports() {
  const lines = AIRPORTS_CSV.trim().split("\n").slice(1);
  const airports = lines
    .map((line) => line.match(/"(?:[^"]|"")*"|[^,]+/g)!)
    .map(([iata, name, , state]) => ({ iata, name, state }));
  const digests = Array.from({ length: 20_000 }, (_, i) =>
    createHash("md5")
      .update(String(i + 1))
      .digest("hex"),
  );
  return {
    created: 3376,
    found: airports
      .filter(({ name }) => /\blake\b/i.test(name))
      .map(({ iata }) => iata)
      .sort(),
    byState: ["AK", "CA", "TX"].map((state) => ({
      state,
      n: airports.filter((a) => a.state === state).length,
    })),
    visits: [{ on: "1970-01-01T00:00:00.000Z", notes: ["Grüner Tee 🍵".repeat(20)] }],
    refusal: 1210,
    copied: 3376,
    digest: digests.sort()[0],
    exported: ["city,latitude", "San Francisco,37.61900194"],
  };
}
