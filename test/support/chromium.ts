import { type Browser, chromium } from "playwright-core";
import { findBrowser } from "../../scripts/find-browser.js";

const COMMON_FLAGS = ["--disable-quic", "--enable-unsafe-swiftshader"];
const WITH_WEBGPU = ["--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"];
const WITHOUT_WEBGPU = ["--disable-features=WebGPU,WebGPUService"];

/** Headless Chromium with WebGL, and with WebGPU on the software adapter or with no WebGPU adapter at all. */
export function launchChromium({ webgpu }: { webgpu: boolean }): Promise<Browser> {
  const executablePath = findBrowser();
  if (!executablePath) throw new Error("No Chrome or Chromium found. Run `npm test`, or set CHROME_PATH.");
  return chromium.launch({
    executablePath,
    args: [...COMMON_FLAGS, ...(webgpu ? WITH_WEBGPU : WITHOUT_WEBGPU)],
  });
}
