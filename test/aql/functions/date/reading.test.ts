import fc from "fast-check";
import { expect, test } from "vitest";
import { testCalls, warns } from "../call-table.ts";
import { call } from "../evaluate.ts";

testCalls("DATE_ISO8601", [
  [["1999"], "1999-01-01T00:00:00.000Z"],
  [[" 33-4-5z "], "0033-04-05T00:00:00.000Z"],
  [["+002015-05-15"], "2015-05-15T00:00:00.000Z"],
  [["2021-02-31"], "2021-03-03T00:00:00.000Z"],
  [["2021-06-01 10:20"], "2021-06-01T10:20:00.000Z"],
  [["2021-06-01T10:20:30.4-02:30"], "2021-06-01T12:50:30.400Z"],
  [["2021-06-01T10:20:30.456789Z"], "2021-06-01T10:20:30.456Z"],
  [["2021-06-01-01:00"], "2021-06-01T01:00:00.000Z"],
  [[2021, 14, "3", 25], "2022-02-04T01:00:00.000Z"],
  [[0, 2, 29], "0000-02-29T00:00:00.000Z"],
  [[253_402_300_800_000], warns(1572)],
  [[10_000, 1, 1], warns(1572)],
  [[1e300, 1, 1], warns(1572)],
  [[2021, 1], warns(1542)],
  [[2021, 1, null], warns(1542)],
  [[true], warns(1542)],
]);
testCalls("DATE_TIMESTAMP", [
  [["1970-01-02"], 86_400_000],
  [[-0.5], 0],
  [[1970, 1, 1, 0, 0, 1, 2], 1002],
  [[1970, -1, 1], warns(1572)],
]);

test.each([
  "",
  "lemon",
  "10000",
  "2021-",
  "2021-00",
  "2021-13",
  "2021-001",
  "2021-01:00",
  "2021-01-00",
  "2021-01-01T",
  "2021-01-01T10",
  "2021-01-01T10:60",
  "2021-01-01T10:00:60",
  "2021-01-01T10:00+0100",
  "2021-01-01T10:00+24:00",
])("%j is no date", (text) => {
  expect(call("IS_DATESTRING", text)).toEqual({ result: false, warnings: [] });
  expect(call("DATE_YEAR", text)).toEqual({ result: null, warnings: [1572] });
});
testCalls("IS_DATESTRING", [
  [["2021-02-30"], true],
  [[0], false],
]);

test("every timestamp survives the way through its string", () => {
  fc.assert(
    fc.property(fc.integer({ min: -62_167_219_200_000, max: 253_402_300_799_999 }), (timestamp) => {
      expect(call("DATE_TIMESTAMP", call("DATE_ISO8601", timestamp).result).result).toBe(timestamp);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("DATE_NOW is a whole number of milliseconds", () => {
  expect(call("DATE_NOW").result).toSatisfy(Number.isSafeInteger);
});

const NEW_YEARS_EVE = "2024-12-31T20:50:07.089Z";

test.each([
  ["DATE_YEAR", 2024, 2025],
  ["DATE_MONTH", 12, 1],
  ["DATE_DAY", 31, 1],
  ["DATE_HOUR", 20, 2],
  ["DATE_MINUTE", 50, 20],
  ["DATE_DAYOFWEEK", 2, 3],
  ["DATE_DAYOFYEAR", 366, 1],
  ["DATE_LEAPYEAR", true, false],
  ["DATE_QUARTER", 4, 1],
])("%s in UTC and in India", (name, inUtc, inIndia) => {
  expect(call(name, NEW_YEARS_EVE).result).toBe(inUtc);
  expect(call(name, NEW_YEARS_EVE, "Asia/Kolkata").result).toBe(inIndia);
  expect(call(name, NEW_YEARS_EVE, 1)).toEqual({ result: null, warnings: [1542] });
});
testCalls("DATE_SECOND", [[[NEW_YEARS_EVE], 7]]);
testCalls("DATE_MILLISECOND", [
  [[NEW_YEARS_EVE], 89],
  [[-1], 999],
]);
testCalls("DATE_DAYS_IN_MONTH", [
  [["1900-02"], 28],
  [["2000-02"], 29],
  [["2000-12"], 31],
]);
testCalls("DATE_ISOWEEK", [
  [["2021-01-03T23:30"], 53],
  [["2021-01-03T23:30", "Europe/Paris"], 1],
]);
testCalls("DATE_ISOWEEKYEAR", [
  [[NEW_YEARS_EVE], { week: 1, year: 2025 }],
  [["2021-01-03"], { week: 53, year: 2020 }],
]);

const SAMPLE = "0987-02-03T04:05:06.007Z";

testCalls("DATE_FORMAT", [
  [[SAMPLE, "%y %yy %yyyy %yyyyyy"], "987 87 0987 +000987"],
  [[SAMPLE, "%m %mm %mmm %mmmm %d %dd"], "2 02 Feb February 3 03"],
  [[SAMPLE, "%h %hh %i %ii %s %ss %f %fff"], "4 04 5 05 6 06 7 007"],
  [[SAMPLE, "%x %xxx %l %q %a %z"], `34 034 0 1 28 ${SAMPLE}`],
  [[5, "%t %w %www %wwww %k %kk"], "5 4 Thu Thursday 1 01"],
  [[0, "%YYYY %m%&month %%d %e%"], "1970 1month %d e"],
  [["0000-01-01", "%yy %yyyy", "Etc/GMT+5"], "-01 -000001"],
  [[0, 1], warns(1542)],
]);
