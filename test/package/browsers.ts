// Starts each browser on a profile on disk. Playwright would need its own builds of Firefox and WebKit.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { launch } from "puppeteer-core";
import { findChromium, findFirefox, findWebKit } from "../../scripts/browsers.js";
import type { Profile } from "../browser/support/profile.ts";

export interface Running {
  /** Ends the browser as a user or the system would. */
  quit(): Promise<void>;
  /** Ends all of its processes at once, with SIGKILL. */
  kill(): Promise<void>;
}

export interface Browser {
  readonly program: string | undefined;
  readonly howToGet: string;
  start(url: string, profile: Profile): Promise<Running>;
}

const chromium: Browser = {
  program: findChromium(),
  howToGet: "install Chromium, or set CHROMIUM_PATH",
  start: (url, profile) => profile.openTab(url).then(() => profile),
};

const firefox: Browser = {
  program: findFirefox(),
  howToGet: "install Firefox, or set FIREFOX_PATH",
  async start(url, { folder }) {
    const browser = await launch({
      browser: "firefox",
      executablePath: this.program,
      userDataDir: folder,
      timeout: 0,
    });
    // Puppeteer would put these back after the browser has exited, in a race with the next start.
    for (const name of ["prefs.js", "user.js"]) rmSync(join(folder, `${name}.puppeteer`), { force: true });
    const leader = browser.process()!;
    const exited = once(leader, "exit");
    await (await browser.newPage()).goto(url, { timeout: 0 });
    return {
      quit: () => browser.close(),
      async kill() {
        // Puppeteer starts the browser as the leader of a new process group.
        process.kill(-leader.pid!, "SIGKILL");
        await exited;
      },
    };
  },
};

const webKit: Browser = {
  program: findWebKit(),
  howToGet: "install Debian's webkit2gtk-driver, xvfb and xauth, or set WEBKIT_PATH to a MiniBrowser",
  async start(url, { folder }) {
    // In a process group of its own, so that `xvfb-run` outlives it and clears its display away.
    const inOwnGroup = ["setsid", "sh", "-c", 'echo $$; exec "$@"', "sh"];
    const home = { HOME: folder, XDG_DATA_HOME: folder, XDG_CACHE_HOME: folder, XDG_CONFIG_HOME: folder };
    const display = spawn("xvfb-run", ["--auto-servernum", ...inOwnGroup, this.program!, url], {
      env: { ...process.env, ...home, GDK_BACKEND: "x11", NO_AT_BRIDGE: "1" },
      stdio: ["ignore", "pipe", "ignore"],
    });
    const closed = once(display, "close");
    const [printed] = await Promise.race([once(display.stdout, "data"), closed]);
    if (!Buffer.isBuffer(printed)) throw new Error(`xvfb-run ended with status ${printed}`);
    const end = async (signal: NodeJS.Signals) => {
      process.kill(-Number.parseInt(printed.toString()), signal);
      await closed;
    };
    return { quit: () => end("SIGTERM"), kill: () => end("SIGKILL") };
  },
};

export const BROWSERS = { Chromium: chromium, Firefox: firefox, WebKit: webKit };
