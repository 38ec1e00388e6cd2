import { mkdtempSync, rmSync } from "node:fs";
import { chromium, type BrowserContext, type LaunchOptions, type Page } from "@playwright/test";
import { runPath } from "./build-package.ts";

interface RunningBrowser {
  readonly context: BrowserContext;
  readonly pid: number;
}

/** A browser profile on disk, and the Chromium that is running on it, if any. */
export class Profile {
  readonly folder = mkdtempSync(runPath("profile-"));
  readonly #homeUrl: string;
  readonly #options: LaunchOptions;
  #running: Promise<RunningBrowser> | undefined;

  constructor(homeUrl: string, options: LaunchOptions) {
    this.#homeUrl = homeUrl;
    this.#options = options;
  }

  /** Starts the browser if it is not running. */
  async context(): Promise<BrowserContext> {
    return (await (this.#running ??= this.#launch())).context;
  }

  async openTab(url = this.#homeUrl): Promise<Page> {
    const tab = await (await this.context()).newPage();
    await tab.goto(url);
    return tab;
  }

  /** Quits the browser in good order, starts it again and returns a new tab. */
  async restart(url = this.#homeUrl): Promise<Page> {
    await this.quit();
    return this.openTab(url);
  }

  async quit(): Promise<void> {
    await (await this.#detach())?.context.close();
  }

  /** Ends all of the browser's processes at once with SIGKILL. The next `openTab` starts it again. */
  async kill(): Promise<void> {
    const browser = await this.#detach();
    if (!browser) return;
    const closed = browser.context.waitForEvent("close");
    // Playwright starts the browser as the leader of a new process group.
    process.kill(-browser.pid, "SIGKILL");
    await closed;
    // This waits until the process is gone, and the profile's lock with it.
    await browser.context.browser()?.close();
  }

  async dispose(): Promise<void> {
    await this.quit();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  #detach(): Promise<RunningBrowser> | undefined {
    const running = this.#running;
    this.#running = undefined;
    return running;
  }

  async #launch(): Promise<RunningBrowser> {
    const context = await chromium.launchPersistentContext(this.folder, this.#options);
    const session = await context.browser()?.newBrowserCDPSession();
    const info = await session?.send("SystemInfo.getProcessInfo");
    const pid = info?.processInfo.find(({ type }) => type === "browser")?.id;
    if (!pid) throw new Error("Chromium did not name its process");
    return { context, pid };
  }
}
