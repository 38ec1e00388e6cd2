import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { silenceTimeout } from "../../src/values/timers.ts";

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test("a silence timeout ends on time", () => {
  const expire = vi.fn();
  silenceTimeout(expire, 1000);
  vi.advanceTimersByTime(999);
  expect(expire).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1);
  expect(expire).toHaveBeenCalledOnce();
});

test("a call that waited for a busy thread can still cancel it", () => {
  const expire = vi.fn();
  const cancel = silenceTimeout(expire, 1000);
  // What a thread does when it becomes free: it runs the timers that are overdue, and then the calls.
  vi.runOnlyPendingTimers();
  cancel();
  vi.runAllTimers();
  expect(expire).not.toHaveBeenCalled();
});
