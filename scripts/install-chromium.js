// Installs Chromium if there is none: Playwright's download, else the system package when run as root.
import { findChromium } from "./browsers.js";
import { run } from "./project.js";

if (!findChromium()) {
  const isRoot = process.getuid?.() === 0;
  process.env.DEBIAN_FRONTEND = "noninteractive";
  const isDownloaded = run("npx", ["playwright", "install", "chromium", "--no-shell"]);
  if (isRoot && isDownloaded) {
    run("npx", ["playwright", "install-deps", "chromium"]);
  } else if (isRoot) {
    run("apt-get", ["update"]);
    run("apt-get", ["install", "--yes", "--no-install-recommends", "chromium"]);
  }
  if (!findChromium()) {
    console.error("Chromium could not be installed. Install it, or set CHROMIUM_PATH to Chromium or Chrome.");
    process.exit(1);
  }
}
