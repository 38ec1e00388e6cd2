import { readFileSync } from "node:fs";
import type { Locator, Page } from "@playwright/test";
import { expect, test as base, STRICT_CSP } from "./fixtures.ts";

export interface TestFile {
  readonly name: string;
  readonly buffer: Buffer;
}

/** The console as a user finds their way through it: by roles and labels. */
export class ConsolePage {
  readonly page: Page;
  readonly editor: Locator;
  readonly result: Locator;
  /** The topmost dialog. */
  readonly dialog: Locator;
  readonly collections: Locator;

  constructor(page: Page) {
    this.page = page;
    this.editor = page.getByRole("textbox", { name: "AQL query" });
    this.result = page.getByRole("region", { name: "Result" });
    this.dialog = page.getByRole("dialog").last();
    this.collections = page.getByRole("list", { name: "Collections" }).getByRole("link");
  }

  button(name: string, within: Page | Locator = this.page): Locator {
    return within.getByRole("button", { name, exact: true });
  }

  /** Presses a button of the topmost dialog. */
  answer(name: string): Promise<void> {
    return this.button(name, this.dialog).click();
  }

  tab(name: string): Promise<void> {
    return this.page.getByRole("tab", { name }).click();
  }

  async loadSample(): Promise<void> {
    await this.button("Load the airport sample").click();
    await expect(this.page.getByRole("heading", { name: "Ask the airports something" })).toBeVisible();
  }

  async example(name: string): Promise<void> {
    await this.button(name, this.page.getByRole("list", { name: "Examples" })).click();
    await this.#settled();
  }

  async start(query: string): Promise<void> {
    await this.editor.fill(query);
    await this.editor.press("ControlOrMeta+Enter");
  }

  async run(query: string): Promise<void> {
    await this.start(query);
    await this.#settled();
  }

  async createCollection(name: string): Promise<void> {
    await this.button("New collection").click();
    await this.dialog.getByLabel("Name").fill(name);
    await this.answer("Create");
    await expect(this.page.getByRole("heading", { level: 1 })).toHaveText(name);
  }

  /** Creates a collection with these documents, and returns to the query page. */
  async fill(name: string, documents: readonly object[]): Promise<void> {
    await this.createCollection(name);
    await this.visit("Query");
    await this.run(`FOR doc IN ${JSON.stringify(documents)} INSERT doc INTO ${name}`);
  }

  visit(name: string): Promise<void> {
    return this.page.getByRole("navigation").getByRole("link", { name }).click();
  }

  async download(button: string): Promise<TestFile> {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(button).click()]);
    return { name: download.suggestedFilename(), buffer: readFileSync(await download.path()) };
  }

  async export(format: string): Promise<TestFile> {
    await this.button("Export").click();
    return this.download(format);
  }

  /** All rows of the result, not only those in view. */
  async rows<Row>(): Promise<Row[]> {
    return JSON.parse((await this.export("JSON")).buffer.toString()) as Row[];
  }

  async upload(button: string, file: TestFile): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent("filechooser"), this.button(button).click()]);
    await chooser.setFiles({ ...file, mimeType: "application/octet-stream" });
  }

  #settled(): Promise<void> {
    return expect(this.result).toHaveAttribute("aria-busy", "false");
  }
}

/** `app` is the built console, under a sub-path and a strict CSP. Any error in its page fails the test. */
export const test = base.extend<{ app: ConsolePage }>({
  csp: STRICT_CSP,
  app: async ({ page, site }, use) => {
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message));
    page.on("console", (message) => message.type() === "error" && errors.push(message.text()));
    await page.goto(await site.console());
    await use(new ConsolePage(page));
    expect(errors).toEqual([]);
  },
});

export { expect };
