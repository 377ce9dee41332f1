import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { build, preview } from "vite";
import { afterAll, beforeAll, expect, it } from "vitest";
import { npmCommand } from "../../scripts/npm.js";
import { launchChromium } from "../support/chromium";
import { start, succeeds } from "../support/cli";

const project = mkdtempSync(join(tmpdir(), "otdoa-user-"));
const OTDOA = join(project, "node_modules/otdoa-lab/bin/otdoa.js");
const [NPM, ...NPM_START] = npmCommand();

const run = (command: string, ...args: string[]) => succeeds(start(command, args, { cwd: project }).ended);
const write = (name: string, text: string) => writeFileSync(join(project, name), text);
const install = (...args: string[]) =>
  run(NPM, ...NPM_START, "install", "--prefer-offline", "--no-audit", "--no-fund", ...args);

/** Its 67% error is 6.35 m in float64, and the margin is about five standard errors. */
const TIMING = `computeTiming({ channel: "ETU", rb: 100, trials: 20000 }, 25, { engine })`;
const EXPECTED_M = { value: 6.35, margin: 0.3 };

function expectTiming(result, engine: string) {
  expect(result.engine.name).toBe(engine);
  expect(Math.abs(result.percentilesM[67] - EXPECTED_M.value)).toBeLessThan(EXPECTED_M.margin);
}

async function timingInNode() {
  write(
    "timing.js",
    `import { computeTiming } from "otdoa-lab"; const engine = "auto"; console.log(JSON.stringify(await ${TIMING}));`,
  );
  return JSON.parse(await run(process.execPath, "timing.js"));
}

beforeAll(async () => {
  await succeeds(start(NPM, [...NPM_START, "pack", "--pack-destination", project]).ended);
  const [tarball] = readdirSync(project);
  write("package.json", '{ "type": "module" }');
  await install(`./${tarball}`);
});

afterAll(() => rmSync(project, { recursive: true, force: true, maxRetries: 5 }));

it("locks its own packages without naming a registry", () => {
  expect(readFileSync("package-lock.json", "utf8")).not.toContain('"resolved"');
});

it("maps on WebGPU, with neither source nor build tools installed", async () => {
  const summary = JSON.parse(
    await run(process.execPath, OTDOA, "map", "--step", "200", "--trials", "500", "--out", "a.tif", "--json"),
  );
  expect(summary).toMatchObject({ engine: "webgpu", points: 99, files: ["a.tif"] });
  const unwanted = ["otdoa-lab/src", "gpu.js", "gl", "vite", "three"];
  expect(unwanted.filter((name) => existsSync(join(project, "node_modules", name)))).toEqual([]);
});

it("is a command that npx finds", async () => {
  expect(await run(NPM, ...NPM_START, "exec", "--no", "--", "otdoa", "--version")).toMatch(/^\d+\.\d+/);
});

it("serves the app", async () => {
  const server = start(process.execPath, [OTDOA, "serve", "--port", "0"], { cwd: project });
  try {
    const [url] = await server.prints(/http:\S+/);
    expect(await (await fetch(url)).text()).toContain("<script");
  } finally {
    server.child.kill();
    await server.ended;
  }
});

it("imports in Node, which then exits by itself", async () => {
  expectTiming(await timingInNode(), "webgpu");
});

it("runs on gpujs from --input-type=module, a flag that its workers inherit", async () => {
  const script = `import { computeTiming } from "otdoa-lab"; const engine = "gpujs"; console.log(JSON.stringify(await ${TIMING}));`;
  expectTiming(JSON.parse(await run(process.execPath, "--input-type=module", "-e", script)), "gpujs");
});

it.each(["nodenext", "preserve"])(
  "has types that check under --module %s, and catch a mistake",
  async (module) => {
    const check = (subframes: number) => {
      write(
        "typed.ts",
        `import { computeMap } from "otdoa-lab";\nexport const errorM: Float32Array = (await computeMap({ subframes: ${subframes} })).errorM;`,
      );
      const flags = ["--noEmit", "--strict", "--target", "es2022", "--module", module, "typed.ts"];
      return start(process.execPath, [resolve("node_modules/typescript/bin/tsc"), ...flags], { cwd: project })
        .ended;
    };
    await succeeds(check(2));
    expect((await check(7)).stdout).toContain("Type '7' is not assignable");
  },
);

it("runs in a user's own Vite project, on WebGPU and on the CPU", async () => {
  write("index.html", '<link rel="icon" href="data:,"><script type="module" src="./page.js"></script>');
  write("page.js", `import { computeTiming } from "otdoa-lab"; globalThis.timing = (engine) => ${TIMING};`);
  const config = { root: project, configFile: false, logLevel: "error" } as const;
  await build(config);
  const server = await preview({ ...config, preview: { host: "127.0.0.1", port: 0 } });
  const browser = await launchChromium({ webgpu: true });
  try {
    const page = await browser.newPage();
    await page.goto(server.resolvedUrls?.local[0] ?? "");
    for (const engine of ["webgpu", "gpujs"])
      expectTiming(await page.evaluate(`timing("${engine}")`), engine);
  } finally {
    await browser.close();
    await server.close();
  }
});

it("runs on the CPU, and draws a PNG, without its optional packages", async () => {
  rmSync(join(project, "node_modules"), { recursive: true });
  await install("--omit=optional");
  expectTiming(await timingInNode(), "gpujs");
  await run(process.execPath, OTDOA, "map", "--step", "200", "--trials", "500", "--out", "a.png");
  expect(readFileSync(join(project, "a.png"), "latin1").slice(1, 4)).toBe("PNG");
});
