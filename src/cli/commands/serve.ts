import { once } from "node:events";
import { fileURLToPath } from "node:url";
import type { Command } from "commander";
import { jsonOption, numberParser } from "../options";
import { printBlocks, printJson } from "../output";

const DEFAULT_PORT = 5173;

// This code runs from dist/node, beside dist/app.
const APP_FOLDER = "../app";

export function registerServe(program: Command): void {
  program
    .command("serve")
    .description("serve the web app to this computer alone")
    .option(
      "--port <n>",
      "0 picks a free one",
      numberParser("--port", { min: 0, max: 65_535, whole: true }),
      DEFAULT_PORT,
    )
    .addOption(jsonOption())
    .action(async ({ port, json }: { port: number; json?: boolean }) => {
      const { serveApp } = await import("../app-server");
      const { server, url } = await serveApp(fileURLToPath(new URL(APP_FOLDER, import.meta.url)), port);
      if (json) printJson({ url });
      else printBlocks(`otdoa-lab is at ${url} (Ctrl-C stops it)`);
      await once(server, "close");
    });
}
