import { execFileSync } from "node:child_process";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import type { Browser, BrowserContext, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { launchChromium } from "../support/chromium";

const ROOT = join(import.meta.dirname, "../..");
const SUB_PATH = "/some/sub-path/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

/** The plainest static host: the production build under a sub-path, with no special headers. */
function hostBuild(problems: string[]) {
  return createServer(async ({ url = "" }, response) => {
    const file = url.startsWith(SUB_PATH) ? url.slice(SUB_PATH.length) || "index.html" : "";
    try {
      const content = await readFile(join(ROOT, "dist/app", file));
      response
        .writeHead(200, { "Content-Type": TYPES[extname(file)] ?? "application/octet-stream" })
        .end(content);
    } catch {
      problems.push(`not found: ${url}`);
      response.writeHead(404).end();
    }
  });
}

/** Gives a test file the app in Chromium. A console error, or a request beyond the app's files, fails the test. */
export function useApp({ webgpu = true } = {}) {
  const problems: string[] = [];
  const contexts: BrowserContext[] = [];
  const server = hostBuild(problems);
  let browser: Browser;
  let address: string;

  beforeAll(async () => {
    execFileSync(process.execPath, ["scripts/build.js", "app"], { cwd: ROOT });
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    address = `http://127.0.0.1:${(server.address() as AddressInfo).port}${SUB_PATH}`;
    browser = await launchChromium({ webgpu });
  });

  afterEach(async () => {
    for (const context of contexts.splice(0)) await context.close();
    expect(problems.splice(0)).toEqual([]);
  });

  afterAll(async () => {
    await browser?.close();
    server.close();
  });

  async function open(
    hash = "",
    options: BrowserContextOptions & { initScript?: () => void } = {},
  ): Promise<Page> {
    const context = await browser.newContext({
      viewport: { width: 1280, height: 720 },
      permissions: ["clipboard-read", "clipboard-write"],
      ...options,
    });
    contexts.push(context);
    context.setDefaultTimeout(90_000);
    if (options.initScript) await context.addInitScript(options.initScript);
    context.on("console", (message) => message.type() === "error" && problems.push(message.text()));
    context.on("weberror", (error) => problems.push(String(error.error())));
    context.on("request", (request) => {
      const url = request.url();
      if (!url.startsWith(address) && !/^(blob|data):/.test(url)) problems.push(`outside request: ${url}`);
    });
    const page = await context.newPage();
    await page.goto(address + hash);
    await page.locator("body > header").waitFor();
    return page;
  }

  return { open };
}
