import { spawn } from "node:child_process";
import { join } from "node:path";
import { runnerImport } from "vite";
import { ROOT } from "../../scripts/fingerprint.js";

const PATIENCE_MS = 120_000;
const MILESTONES = [
  { what: "The app's first surface", hash: "", mark: "first-surface", atMost: 3 },
  { what: "The app's six bandwidths", hash: "#v=1&tab=compare", mark: "comparison-complete", atMost: 10 },
  ...["uma", "umi", "inh", "inf-sh", "inf-dh", "uma-lte"].map((preset) => ({
    what: `The app's preview of \`${preset}\``,
    hash: `#v=1&preset=${preset}`,
    mark: "first-surface",
    atMost: 5,
  })),
];

async function servedUrl(server) {
  let output = "";
  for await (const chunk of server.stdout) {
    output += chunk;
    if (output.includes("}")) return JSON.parse(output).url;
  }
  throw new Error("otdoa serve did not start.");
}

/** From the start of navigation, in a new browser, so that no file or shader comes from a cache. */
async function secondsUntil(mark, url, launchChromium) {
  const browser = await launchChromium({ webgpu: true });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    await page.goto(url, { waitUntil: "commit" });
    const time = await page.waitForFunction(
      (name) => performance.getEntriesByName(name)[0]?.startTime,
      mark,
      {
        polling: 250,
        timeout: PATIENCE_MS,
      },
    );
    return (await time.jsonValue()) / 1000;
  } finally {
    await browser.close();
  }
}

export async function* app({ product, repeat }) {
  await product.buildApp();
  const { launchChromium } = (await runnerImport(join(ROOT, "test/support/chromium.ts"))).module;
  const server = spawn(process.execPath, [product.bin, "serve", "--port", "0", "--json"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const url = await servedUrl(server);
    for (const { hash, mark, ...target } of MILESTONES) {
      const samples = await repeat(() => secondsUntil(mark, url + hash, launchChromium));
      yield { ...target, what: `${target.what}, on Chromium's software adapter`, unit: " s", samples };
    }
  } finally {
    server.kill();
  }
}
