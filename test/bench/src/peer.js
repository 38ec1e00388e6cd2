// Takes one peer through the workloads, and checks every answer against reference.js.
import { cpSync, mkdtempSync } from "node:fs";
import { loadavg } from "node:os";
import { join } from "node:path";
import { wipe, withBrowser } from "./host.js";
import * as reference from "./reference.js";
import { workloads } from "./workloads.js";

/** Returns expected(name, run): the checksums of that run's calls on n users. */
export function expectedAnswers(n) {
  const truth = reference.open(),
    answers = new Map();
  for (const w of Object.values(workloads)) if (w.setup) truth[w.method](...w.args(n)[0]);
  return (name, run) => {
    const w = workloads[name],
      id = `${name}/${run}`;
    if (!answers.has(id))
      answers.set(
        id,
        w.args(n, run).map((args) => w.sum(truth[w.method](...args), args)),
      );
    return answers.get(id);
  };
}

const wrong = (detail) => Object.assign(new Error(detail), { wrong: true });

/** Fills `results`, and pauses between stages, so that peers can take turns. `beforeRun` can make the turns shorter. */
export async function* benchPeer(
  peer,
  results,
  { n, wanted, maxRuns, capMs, setupMs, expected, url, scratch, beforeRun },
) {
  const profiles = mkdtempSync(join(scratch, peer));
  const base = join(profiles, "base"),
    copy = join(profiles, "copy");
  const opened = (profile, use) =>
    withBrowser(profile, url, async (call) => use(call, await call("open", peer, setupMs)));

  /** Repeats once(run) up to --runs times; stops sooner if the time for this workload is used up. */
  async function repeat(name, once, runs = maxRuns) {
    const result = (results[name] = { runs: [], loadavg: loadavg()[0] });
    const budgetMs = name === "load" ? setupMs / 2 : capMs;
    for (let run = 0, spent = 0; run < runs && spent < budgetMs; run++) {
      await beforeRun?.();
      result.runs.push(await once(run));
      spent += result.runs[run].ms;
    }
    console.error(
      `${peer} ${name}: ${result.runs.map((r) => r.ms.toFixed(1) + (r.done < r.of ? ` (${r.done}/${r.of})` : "")).join(" ")}`,
    );
  }
  function fail(name, error) {
    const failure = error.wrong
      ? "WRONG"
      : error.limitMs
        ? `> ${error.limitMs.toLocaleString("en-US")}`
        : "ERROR";
    results[name] = { failure, detail: error.message.split("\n")[0] };
    console.error(`${peer} ${name}: ${failure} ${results[name].detail}`);
  }
  async function measure(call, name, run) {
    const limitMs = workloads[name].setup || workloads[name].slow ? setupMs : capMs * 1.5;
    const { sums, ...timing } = await call("measure", { peer, name, n, run, capMs }, limitMs);
    const bad = sums?.findIndex((sum, i) => sum !== expected(name, run)[i]) ?? -1;
    if (bad >= 0) throw wrong(`call ${bad}: checksum ${sums[bad]}, expected ${expected(name, run)[bad]}`);
    return timing;
  }
  /** The checksum of a write: what a restarted browser finds. */
  async function checkCount(profile, count) {
    const found = await opened(profile, (call) => call("adapter", "count", setupMs));
    if (found !== count) throw wrong(`${found} users after a restart, expected ${count}`);
  }

  /** Loads the base profile, and returns the names of the workloads that the peer offers. */
  async function load() {
    const methods = await opened(base, (_, names) => names);
    if (methods.includes("load")) {
      await repeat(
        "load",
        (run) => (wipe(base), opened(base, (call) => measure(call, "load", run))),
        wanted.includes("load") ? Math.min(3, maxRuns) : 1,
      );
      await checkCount(base, n);
    }
    return Object.keys(workloads).filter((name) => methods.includes(workloads[name].method));
  }
  async function runCold(profile, names) {
    for (const name of names) {
      await repeat(name, (run) => withBrowser(profile, url, (call) => measure(call, name, run))).catch(
        (error) => fail(name, error),
      );
    }
  }
  async function runStage(names) {
    const setup = names.find((name) => workloads[name].setup);
    const todo = names.filter((name) => name !== setup && wanted.includes(name));
    // After a failure, the rest of the stage starts again from the loaded profile.
    while (todo.length) {
      let current = todo[0];
      try {
        wipe(copy);
        cpSync(base, copy, { recursive: true });
        await opened(copy, async (call) => {
          if (setup) await repeat((current = setup), (run) => measure(call, setup, run), 1);
          while (todo.length && !workloads[todo[0]].cold)
            await repeat((current = todo.shift()), (run) => measure(call, current, run));
        });
        if (workloads[current].writes)
          await checkCount(
            copy,
            results[current].runs.reduce((sum, r) => sum + r.done, n),
          );
        await runCold(copy, todo.splice(0));
      } catch (error) {
        fail(current, error);
        if (current === setup || current === todo[0]) break;
      }
    }
  }

  const offered = (await load().catch((error) => fail("load", error))) ?? [];
  const inStage = (stage) => offered.filter((name) => workloads[name].stage === stage);
  for (const stage of new Set(Object.values(workloads).map(({ stage }) => stage))) {
    yield;
    if (stage) await runStage(inStage(stage));
    else
      await runCold(
        base,
        inStage(undefined).filter((name) => workloads[name].cold && wanted.includes(name)),
      );
  }
  wipe(profiles);
}
