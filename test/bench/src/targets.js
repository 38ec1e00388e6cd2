// Zutano's targets, each beside what this run measured. The limits are meant for 100,000 documents.
import { SIZE_BUDGETS } from "../../../scripts/size.js";
import { format, median } from "./report.js";

/** Workload, peer, the largest ratio of Zutano's time to the peer's, and the peer's workload if another. */
const AGAINST_PEERS = [
  ["load", "sqlite", 0.4],
  ["open", "loki", 0.5],
  ["insert", "sqlite", 1.2],
  ["insert", "dexie", 0.6],
  ["insertBurst", "sqlite", 0.15],
  ["get", "sqlite", 1],
  ["getBurst", "sqlite", 0.25],
  ["range", "sqlite", 0.5],
  ["fetch", "sqlite", 0.6],
  ["scan", "sqlite", 0.7],
  ["group", "sqlite", 0.15],
  ["top", "sqlite", 0.8],
  ["join", "sqlite", 0.35],
  ["traverse", "sqlite", 0.9],
  ["geo", "sqlite", 0.5],
  ["text", "sqlite", 0.6],
  ["openRange", "loki", 0.8, "open"],
  // Waiting for the large collection would bring these close to 1.
  ["openSmall", "zutano", 0.5, "openRange"],
  ["openSmallBusy", "zutano", 0.5, "openRange"],
  ["insert", "floor"],
  ["get", "floor"],
  ["path", "plain"],
  ["walk", "plain"],
  ["walk", "sqlite"],
];

/** How much longer a workload may take on ten times the documents. */
export const GROWTH_LIMITS = {
  load: 13,
  open: 13,
  scan: 13,
  group: 13,
  top: 13,
  get: 2,
  range: 2,
  traverse: 2,
  geo: 2,
  text: 2,
  insert: 2,
};

const LONGEST_BLOCK_MS = 50;
/** Against another build of Zutano. */
const MAX_SLOWDOWN = 1.15;

/** Undefined if it was not run, NaN if it failed or was cut short. */
function timeOf(result) {
  if (!result) return undefined;
  return result.runs?.every((run) => run.done === run.of) ? median(result.runs.map((run) => run.ms)) : NaN;
}

const ratio = (title, value, base, unit, limit) =>
  value === undefined || base === undefined
    ? []
    : [{ title, detail: `${format(value)} / ${format(base)} ${unit}`, value: value / base, limit }];

function speedRows({ peers, atTenth, against = {} }) {
  const ours = peers.zutano?.results ?? {};
  const blocks = ["load", "fetchAll", "importCsv"].filter((name) => ours[name]);
  return [
    ...AGAINST_PEERS.flatMap(([name, peer, limit, theirs = name]) =>
      ratio(
        `${name} / ${peer} ${theirs}`,
        timeOf(ours[name]),
        timeOf(peers[peer]?.results[theirs]),
        "ms",
        limit,
      ),
    ),
    ...blocks.map((name) => {
      const times = ours[name].runs?.map((run) => run.block) ?? [NaN];
      return {
        title: `longest block in ${name}, ms`,
        detail: times.map(format).join(", "),
        value: Math.max(...times),
        limit: LONGEST_BLOCK_MS,
      };
    }),
    ...Object.keys(against).flatMap((name) =>
      ratio(`${name} / the other build`, timeOf(ours[name]), timeOf(against[name]), "ms", MAX_SLOWDOWN),
    ),
    ...Object.entries(GROWTH_LIMITS).flatMap(([name, limit]) =>
      ratio(`${name} / the same at N/10`, timeOf(ours[name]), timeOf(atTenth?.[name]), "ms", limit),
    ),
  ];
}

function footprintRows({ jsonBytes, heapAfterLoad, heapAfterOpen, stored, storedByRound }) {
  const megabytes = (title, bytes, base, limit) => ratio(title, bytes / 1e6, base / 1e6, "MB", limit);
  const [early, late] = [storedByRound.slice(0, 10), storedByRound.slice(10)].map((sizes) =>
    Math.max(...sizes),
  );
  return [
    ...megabytes("worker heap after load / JSON", heapAfterLoad, jsonBytes, 4),
    ...megabytes("worker heap after open / JSON", heapAfterOpen, jsonBytes, 4),
    ...megabytes("stored after load / JSON", stored, jsonBytes, 1),
    ...megabytes("most stored in update rounds 11-20 / 1-10", late, early, 1.02),
  ];
}

const codecRows = ({ decode, parse, encode, encodeInPlace, stringify }) => [
  ...ratio("page decoding / JSON.parse", median(decode), median(parse), "ms", 1.3),
  ...ratio("page encoding / JSON.stringify", median(encode), median(stringify), "ms", 1),
  ...ratio("the same without a new buffer for each page", median(encodeInPlace), median(stringify), "ms"),
];

const tabRows = ({ alone, beside }) =>
  ratio("inserts beside nine idle tabs / alone", median(beside), median(alone), "ms", 1.42);

const longReadRows = ({ scans, beside }) => [
  ...Object.entries(scans).flatMap(([when, { inside, outside }]) =>
    ratio(`scan in a transaction / outside, ${when}`, median(inside), median(outside), "ms", 1.5),
  ),
  ...Object.entries(beside).flatMap(([name, { saves, stop }]) => [
    {
      title: `save beside ${name}, median ms`,
      detail: `${saves.length} saves, longest ${format(Math.max(...saves))}`,
      value: median(saves),
      limit: LONGEST_BLOCK_MS,
    },
    ...(stop
      ? [{ title: `stopping the ${name}, ms`, detail: "", value: stop, limit: LONGEST_BLOCK_MS }]
      : []),
  ]),
];

const sizeRows = (sizes) =>
  Object.entries(sizes).map(([part, bytes]) => ({
    title: `${part}, gzip kB`,
    detail: "",
    value: bytes / 1000,
    limit: SIZE_BUDGETS[part] / 1000,
  }));

function verdict({ value, limit }) {
  if (Number.isNaN(value)) return "no result";
  if (limit === undefined) return "";
  return value <= limit ? "met" : "MISSED";
}

export function targetTable(report) {
  const rows = [
    ...speedRows(report),
    ...(report.footprint ? footprintRows(report.footprint) : []),
    ...(report.codec ? codecRows(report.codec) : []),
    ...(report.tabs ? tabRows(report.tabs) : []),
    ...(report.longReads ? longReadRows(report.longReads) : []),
    ...(report.size ? sizeRows(report.size) : []),
  ];
  return [
    "| Target | From | Measured | At most | |",
    "| --- | ---: | ---: | ---: | --- |",
    ...rows.map(
      (row) =>
        `| ${row.title} | ${row.detail} | ${row.value.toFixed(2)} | ${row.limit ?? "–"} | ${verdict(row)} |`,
    ),
  ].join("\n");
}
