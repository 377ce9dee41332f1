import { ensureBrowser } from "../../scripts/install-browser.js";

/** Dawn takes its software driver from beside the browser, so every test learns where that is. */
export function setup(): void {
  process.env.CHROME_PATH = ensureBrowser();
}
