import { test } from "../browser/support/fixtures.ts";
import { checkMainJob } from "./main-job.ts";

test("a new Vite app stores and queries 135,000 documents, and has them after a restart", async ({
  site,
  profile,
}) => {
  await checkMainJob("chromium", site, async (url) =>
    (await profile.restart(url)).locator("output").innerText(),
  );
});
