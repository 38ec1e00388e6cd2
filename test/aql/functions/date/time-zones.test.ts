import fc from "fast-check";
import { expect, test } from "vitest";
import { TimeZone } from "../../../../src/aql/functions/date/time-zone.ts";
import { testCalls, warns } from "../call-table.ts";
import { call } from "../evaluate.ts";
import { errorNumbered } from "../examples.ts";

testCalls("DATE_UTCTOLOCAL", [
  [["2021-03-28T00:59:59.999Z", "Europe/Paris"], "2021-03-28T01:59:59.999"],
  [["2021-03-28T01:00Z", "Europe/Paris"], "2021-03-28T03:00:00.000"],
  [["2021-01-01", "Europe/London"], "2021-01-01T00:00:00.000Z"],
  [["1800-01-01", "Europe/Berlin"], "1800-01-01T00:53:28.000"],
  [["9999-12-31T23:00", "Asia/Tokyo"], warns(1572)],
  [[0, null], warns(1542)],
  [[0, "UTC", 1], warns(1542)],
]);
testCalls("DATE_LOCALTOUTC", [
  [["2021-03-28T02:30", "Europe/Paris"], "2021-03-28T01:30:00.000Z"],
  [["2021-03-28T03:00", "Europe/Paris"], "2021-03-28T01:00:00.000Z"],
  [["2021-10-31T02:30", "Europe/Paris"], "2021-10-31T00:30:00.000Z"],
]);

test.each([
  ["America/New_York", "EDT", "2021-03-14T07:00:00.000Z", "2021-11-07T06:00:00.000Z", true, -14_400],
  ["Australia/Sydney", "AEST", "2021-04-03T16:00:00.000Z", "2021-10-02T16:00:00.000Z", false, 36_000],
  ["Asia/Tokyo", "JST", "1951-09-08T15:00:00.000Z", null, false, 32_400],
  ["Asia/Kathmandu", "+0545", "1985-12-31T18:30:00.000Z", null, false, 20_700],
  ["Etc/GMT+3", "-03", null, null, false, -10_800],
])("describes %s in July 2021", (zone, name, begin, end, dst, offset) => {
  const zoneInfo = { name, begin, end, dst, offset };
  expect(call("DATE_UTCTOLOCAL", "2021-07-01", zone, true).result).toMatchObject({
    local: expect.any(String),
    zoneInfo,
  });
  expect(call("DATE_LOCALTOUTC", "2021-07-01", zone, true).result).toMatchObject({
    utc: expect.any(String),
    zoneInfo,
  });
});

test.each(["Mars/Olympus", "", "+01:00"])("the unknown zone %j is an error", (zone) => {
  expect(() => call("DATE_HOUR", 0, zone)).toThrow(errorNumbered(10));
});

test("DATE_TIMEZONES lists DATE_TIMEZONE among the others", () => {
  const expected = [call("DATE_TIMEZONE").result, "Europe/Paris", "Asia/Kolkata", "Europe/Kyiv", "UTC"];
  expect(call("DATE_TIMEZONES").result).toEqual(expect.arrayContaining(expected));
});

test("every zone that DATE_TIMEZONES lists can be used", () => {
  const zones = call("DATE_TIMEZONES").result as string[];
  expect(zones.filter((zone) => call("DATE_YEAR", "2021-07-01", zone).result !== 2021)).toEqual([]);
});

test("remembered offsets agree with Intl, and local times convert back", () => {
  const zones = ["America/Sao_Paulo", "Australia/Lord_Howe", "Pacific/Apia"].map(
    (name) => new TimeZone(name),
  );
  fc.assert(
    fc.property(fc.constantFrom(...zones), fc.integer({ min: 350_000, max: 380_000 }), (zone, hours) => {
      const timestamp = hours * 3_600_000;
      const local = zone.toLocal(timestamp);
      return local === timestamp + zone.lookUpOffset(timestamp) && zone.toLocal(zone.toUtc(local)) === local;
    }),
    { seed: 1, numRuns: 3000 },
  );
});
