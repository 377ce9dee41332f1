import { defineConfig } from "vite";
import { ISOLATION_HEADERS } from "./src/cli/isolation-headers.ts";

/** The web app. scripts/build.js builds the command line and the library. */
export default defineConfig({
  base: "./",
  build: {
    outDir: "dist/app",
    target: "es2023",
    chunkSizeWarningLimit: 1000,
    license: { fileName: "licenses.md" },
  },
  worker: { format: "es" },
  server: { headers: ISOLATION_HEADERS },
  preview: { headers: ISOLATION_HEADERS },
});
