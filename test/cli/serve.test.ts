import { request } from "node:http";
import { afterAll, beforeAll, expect, it } from "vitest";
import { serveApp } from "../../src/cli/app-server";
import { otdoa, type Running, startOtdoa } from "../support/cli";

let server: Running;
let url: URL;

beforeAll(async () => {
  server = startOtdoa(["serve", "--port", "0"]);
  url = new URL((await server.prints(/http:\S+/))[0]);
});

afterAll(() => server.child.kill());

/** Unlike fetch, this sends the path as written. */
function statusOf(path: string, method = "GET") {
  return new Promise((done, fail) => {
    request({ host: url.hostname, port: url.port, path, method }, (response) =>
      done(response.resume().statusCode),
    )
      .on("error", fail)
      .end();
  });
}

it("serves the page and its script, isolated so that WebAssembly threads work", async () => {
  const page = await fetch(`${url}?from=link`);
  expect(Object.fromEntries(page.headers)).toMatchObject({
    "content-type": "text/html; charset=utf-8",
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-embedder-policy": "require-corp",
  });
  const [, script] = /<script[^>]* src="([^"]+)"/.exec(await page.text()) ?? [];
  expect((await fetch(new URL(script, url))).headers.get("content-type")).toContain("text/javascript");
});

it("listens on loopback alone", async () => {
  const own = await serveApp("dist/app", 0);
  expect(own.server.address()).toMatchObject({ address: "127.0.0.1" });
  own.server.close();
});

it.each([
  "/../node/cli.js",
  "/assets/../../../package.json",
  "/%2e%2e/node/cli.js",
  "/..%2fnode%2fcli.js",
  "/..\\node\\cli.js",
  "/assets",
  "/%",
  "/absent.js",
])("has nothing at %s", async (path) => {
  expect(await statusOf(path)).toBe(404);
});

it("takes no uploads", async () => {
  expect(await statusOf("/index.html", "PUT")).toBe(405);
});

it("names a busy port, with status 1", async () => {
  const { status, stderr } = await otdoa(["serve", "--port", url.port]);
  expect(stderr).toContain(`Port ${url.port} is in use`);
  expect(status).toBe(1);
});
