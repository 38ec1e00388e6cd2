import { expect, test } from "vitest";
import { addDuration, parseDuration } from "../../../../src/aql/functions/date/duration.ts";
import { testCalls, warns } from "../call-table.ts";

testCalls("DATE_ADD", [
  [["2021-01-31", 1, "Month"], "2021-03-03T00:00:00.000Z"],
  [["2020-02-29", 1, "y"], "2021-03-01T00:00:00.000Z"],
  [["2021-01-01", 1.5, "years"], "2022-07-01T00:00:00.000Z"],
  [["2021-01-01", 1.5, "m"], "2021-02-16T00:00:00.000Z"],
  [["2021-01-01", -1.5, "i"], "2020-12-31T23:58:30.000Z"],
  [["2021-01-01", "P1Y1M1W1DT1H1M1.01S"], "2022-02-09T01:01:01.010Z"],
  [["2021-11-06T16:00Z", "P1D", "America/New_York"], "2021-11-07T17:00:00.000Z"],
  [[0, 1e300, "y", "Europe/Paris"], warns(1572)],
  [[0, 1, "fortnight"], warns(1572)],
  [[0, "1 day"], warns(1572)],
  [[0, 1], warns(1542)],
  [[0, "1", "day"], warns(1542)],
  [[0, 1, null], warns(1542)],
  [[0, 1, "d", null], warns(1542)],
]);
testCalls("DATE_SUBTRACT", [
  [["2021-03-31", "P1M"], "2021-03-03T00:00:00.000Z"],
  [["2021-03-15", 2, "w"], "2021-03-01T00:00:00.000Z"],
  [["0000-01-01", 1, "f"], warns(1572)],
]);
testCalls("DATE_TRUNC", [
  [["1969-07-20T20:17:40.5", "year"], "1969-01-01T00:00:00.000Z"],
  [["1969-07-20T20:17:40.5", "H"], "1969-07-20T20:00:00.000Z"],
  [["2021-03-31T12:00Z", "month", "Europe/Paris"], "2021-02-28T23:00:00.000Z"],
  [["2021-10-31T01:30Z", "hour", "Europe/Paris"], "2021-10-31T01:00:00.000Z"],
  [[0, "week"], warns(1572)],
  [[0, 1], warns(1542)],
]);
testCalls("DATE_ROUND", [
  [["2021-05-05T10:29:59", 10, "i"], "2021-05-05T10:20:00.000Z"],
  [["2021-05-05T10:20Z", 1, "hour", "Asia/Kolkata"], "2021-05-05T09:30:00.000Z"],
  [[0, 0, "day"], warns(1542)],
  [[0, 1, "month"], warns(1572)],
]);
testCalls("DATE_DIFF", [
  [["2021-01-01", "2022-01-01", "years"], 1],
  [["2021-01-01", "2021-01-02T12:00", "d", true], 1.5],
  [["2021-01-02T12:00", "2021-01-01", "d"], -2],
  [[1, 0, "d"], 0],
  [["2021-03-27T12:00", "2021-03-28T12:00", "h", "Europe/Paris"], 25],
  [[0, 0, "h", true, "UTC", "Asia/Kolkata"], 5.5],
  [[0, 0, "h", 1], warns(1542)],
  [[0, 0, "h", "UTC", "UTC", "UTC"], warns(1542)],
  [[0, "never", "h"], warns(1572)],
]);
testCalls("DATE_COMPARE", [
  [["1990-04-05", "2021-04-05T10:00", "m", "d"], true],
  [["1990-04-05", "2021-04-05T10:00", "m", "h"], false],
  [["1990-04-05", "1990-06-07", "years"], true],
  [["2021-04-05T23:00", "2021-04-06", "d", "d", "Europe/Paris"], true],
  [["2021-04-05T23:00", "2021-04-06", "d", "Europe/Paris"], true],
  [[0, 0, "d", "y"], warns(1542)],
  [[0, 0, "w"], warns(1542)],
  [[0, 0, "y", "fortnight"], warns(1542)],
]);

test.each(["", "P", "1D", "-P1D", "p1d", "P1H", "P1D1Y", "PT0.5H", "PT0.1234S"])(
  "%j is no duration",
  (text) => {
    expect(parseDuration(text)).toBeUndefined();
  },
);

test("a duration beyond all dates still gives a bound to compare with", () => {
  expect(addDuration(0, { months: 1e9, milliseconds: 0 }, -1)).toBe(-Infinity);
});
