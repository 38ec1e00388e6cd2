// Runs the simulations and the kill test for longer, on a fresh seed: npm run soak -- [COUNT] [--seed N]
import { randomInt } from "node:crypto";
import { parseArgs } from "node:util";
import { run } from "./project.js";

const SIMULATIONS = [
  "test/persistence/simulation.test.ts",
  "test/sync/simulation.test.ts",
  "test/session/order.test.ts",
];
const KILL_TEST = "test/browser/crashes.spec.ts";

const { values, positionals } = parseArgs({ options: { seed: { type: "string" } }, allowPositionals: true });
const count = positionals.join(" ") || "100";
const seed = values.seed ?? String(randomInt(1, 1e9));
if (![count, seed].every((number) => /^[1-9]\d{0,8}$/.test(number))) {
  console.error("Usage: npm run soak -- [COUNT] [--seed N], both whole numbers from 1 to 999999999");
  process.exit(2);
}

// Read by `seeds` in test/support/random.ts.
process.env.ZUTANO_SOAK_SEED = seed;
process.env.ZUTANO_SOAK_COUNT = count;

const again = `To repeat it: npm run soak -- ${count} --seed ${seed}`;
console.log(`Soak: ${count} seeds of each simulation and ${count} kills, from seed ${seed}. ${again}`);
const hasPassed = [
  run("npx", ["vitest", "run", ...SIMULATIONS]),
  run("npx", ["playwright", "test", "--project=browser", KILL_TEST]),
].every(Boolean);
console.log(`The soak ${hasPassed ? "passed" : "FAILED"}. ${again}`);
if (!hasPassed) process.exitCode = 1;
