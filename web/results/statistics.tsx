import type { JSX } from "preact";
import type { Rows } from "../state/runner.ts";
import { counted, formatBytes, formatCount, formatSeconds } from "../ui/format.ts";

export function Statistics({ result, isLive }: { result: Rows; isLive: boolean }): JSX.Element {
  const { rows, count, extra } = result;
  const stats = extra?.stats;
  const counts: [number | undefined, string][] = [
    [stats?.writesExecuted, "written"],
    [stats?.writesIgnored, "writes ignored"],
    [stats?.scannedFull, "scanned"],
    [stats?.scannedIndex, "read by index"],
    [stats?.filtered, "filtered out"],
  ];
  return (
    <div class="status" role="status">
      <strong>
        {rows.length < count && `First ${formatCount(rows.length)} of `}
        {counted(count, "row")}
      </strong>
      {isLive && <span class="live">Following changes</span>}
      {stats && <span>{formatSeconds(stats.executionTime)}</span>}
      {counts.map(([amount, what]) =>
        amount ? <span key={what}>{`${formatCount(amount)} ${what}`}</span> : null,
      )}
      {stats?.peakMemoryUsage ? (
        <span class="wide-only">{formatBytes(stats.peakMemoryUsage)} of memory</span>
      ) : null}
    </div>
  );
}
