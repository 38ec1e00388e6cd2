// Safari before 16.4 refuses a regular expression with a lookbehind.
import { expect, test, vi } from "vitest";

vi.stubGlobal(
  "RegExp",
  new Proxy(RegExp, {
    construct(original, [source, flags]) {
      if (/\(\?<[=!]/.test(String(source))) throw new SyntaxError("invalid group specifier name");
      return new original(source, flags);
    },
  }),
);
const { failure, openInMemory, rows } = await import("../../../support/databases.ts");

test("patterns that look behind nothing work, anchors included", async () => {
  const query = String.raw`RETURN [
    "123" =~ "^\\d+$", "123\r\n" =~ "^\\d+\\Z", "12x" =~ "^\\d+$", "a\nb" =~ "(?m)a$", "abc" LIKE "a%"]`;
  expect(await rows(await openInMemory(), query)).toEqual([[true, true, false, true, true]]);
});

test.each([String.raw`\bb`, String.raw`a\B`, "(?m)^b", "(?<=a)b", "(?<!a)b"])(
  "%s is refused with the cause, and not called invalid",
  async (pattern) => {
    await expect(rows(await openInMemory(), 'RETURN "ab" =~ @pattern', { pattern })).rejects.toMatchObject(
      failure(9, "lookbehind"),
    );
  },
);
