import { IS_CHROMIUM } from "../values/browser.ts";

const BALLAST_BYTES = 8 * 1024 * 1024;

/**
 * V8 collects young objects when they fill 32 MB, and stops the page for as long as it takes to copy the
 * survivors. The rows of a large result all survive, which took up to 70 ms, twice in a row. Buffers count
 * towards an earlier collection, so one for each part of a result keeps the pauses short. It is never
 * touched, and so takes up addresses rather than memory.
 */
export function ballast(): ArrayBuffer | undefined {
  try {
    return IS_CHROMIUM ? new ArrayBuffer(BALLAST_BYTES) : undefined;
  } catch {
    // Out of addresses. The result does not depend on it.
    return undefined;
  }
}
