import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { ISOLATION_HEADERS } from "./isolation-headers";
import { errorCode, reasonOf } from "./system-errors";

const LOOPBACK = "127.0.0.1";

/** Names of letters, digits, dashes and inner dots. That rules out "..", hidden files, escapes and backslashes. */
const APP_PATH = /^(\/[\w-]+(\.[\w-]+)*)+$/;

const CONTENT_TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
  ".md": "text/plain; charset=utf-8",
  ".json": "application/json",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".wasm": "application/wasm",
};

const HEADERS = { ...ISOLATION_HEADERS, "Cache-Control": "no-cache", "X-Content-Type-Options": "nosniff" };

/** Serves the files of a folder on loopback. */
export async function serveApp(folder: string, port: number): Promise<{ server: Server; url: string }> {
  if (!existsSync(join(folder, "index.html")))
    throw new Error(`The app is missing from ${folder}. Install otdoa-lab again.`);
  const server = createServer((request, response) => respond(folder, request, response));
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const problem = errorCode(error) === "EADDRINUSE" ? "is in use" : `cannot be opened: ${reasonOf(error)}`;
    throw new Error(`Port ${port} ${problem}. Choose another with --port, or --port 0 for any free one.`);
  }
  return { server, url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/` };
}

async function respond(
  folder: string,
  { method, url = "/" }: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  if (method !== "GET" && method !== "HEAD") {
    response.writeHead(405, { ...HEADERS, Allow: "GET, HEAD" }).end();
    return;
  }
  const path = url.split("?")[0].replace(/^\/$/, "/index.html");
  const body = APP_PATH.test(path) ? await readFile(join(folder, path)).catch(() => undefined) : undefined;
  const type = body ? (CONTENT_TYPES[extname(path)] ?? "application/octet-stream") : "text/plain";
  response.writeHead(body ? 200 : 404, { ...HEADERS, "Content-Type": type }).end(body ?? "Not found\n");
}
