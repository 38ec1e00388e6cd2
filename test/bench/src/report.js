import { workloads } from "./workloads.js";

export const median = (xs) => {
  const sorted = xs.toSorted((a, b) => a - b);
  return (sorted[(xs.length - 1) >> 1] + sorted[xs.length >> 1]) / 2;
};
export const format = (x) => (x < 10 ? x.toFixed(1) : Math.round(x).toLocaleString("en-US"));

function cell(result, field) {
  if (!result) return "–";
  if (result.failure) return field === "ms" ? result.failure : "–";
  const { runs } = result,
    cut = runs.find((r) => r.done < r.of);
  if (cut) return `cap: ${cut.done}/${cut.of} in ${format(cut.ms)}`;
  return format(median(runs.map((r) => r[field]))) + (runs.length < 3 ? "*" : "");
}

export function table(peers) {
  const row = (title, f) =>
    `| ${[title, ...Object.entries(peers).map(([name, peer]) => f(peer, name))].join(" | ")} |`;
  const ran = Object.entries(workloads).filter(([name]) => Object.values(peers).some((p) => p.results[name]));
  return [
    row("median ms", (_, name) => name),
    row("---", () => "---:"),
    ...ran.map(([name, w]) => row(w.title, (p) => cell(p.results[name], "ms"))),
    ...ran
      .filter(([, w]) => w.block)
      .map(([name, w]) => row(`longest block in ${w.title}`, (p) => cell(p.results[name], "block"))),
    row("shipped, gzip kB", (p) => format(p.gzipBytes / 1000)),
    "",
    "`*` fewer than 3 runs; `cap: a/b` stopped at the time cap after a of b calls; `–` not offered or not run.",
  ].join("\n");
}
