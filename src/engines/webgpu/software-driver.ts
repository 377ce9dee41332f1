import { existsSync, realpathSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";

const DRIVER_MANIFEST = "vk_swiftshader_icd.json";
const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
/** Distributions put a script on the PATH and the browser's files here. */
const USUAL_FOLDERS = [
  "/opt/google/chrome",
  "/usr/lib/chromium",
  "/usr/lib/chromium-browser",
  "/usr/lib64/chromium-browser",
  "/opt/microsoft/msedge",
  "/snap/chromium/current/usr/lib/chromium-browser",
];
/** RTLD_LAZY | RTLD_NODELETE. */
const STAY_LOADED = 0x1001;

/**
 * Adds an installed Chrome's SwiftShader to the Vulkan drivers. Dawn still prefers any hardware adapter.
 * Windows and macOS need none: Dawn uses Direct3D and Metal there.
 */
export function offerSoftwareDriver(): void {
  const folder = process.platform === "linux" ? browserFolder() : undefined;
  if (!folder) return;
  const manifest = join(folder, DRIVER_MANIFEST);
  // Either of the first two replaces the system's list, and makes the loader ignore additions.
  const variable =
    ["VK_DRIVER_FILES", "VK_ICD_FILENAMES"].find((name) => process.env[name]) ?? "VK_ADD_DRIVER_FILES";
  const drivers = process.env[variable]?.split(delimiter) ?? [];
  if (!drivers.includes(manifest)) process.env[variable] = [...drivers, manifest].join(delimiter);
  preloadVulkanLoader(folder);
}

function browserFolder(): string | undefined {
  const { CHROME_PATH, PATH = "" } = process.env;
  if (CHROME_PATH && !existsSync(CHROME_PATH)) return undefined;
  const programs = CHROME_PATH
    ? [CHROME_PATH]
    : COMMANDS.flatMap((command) => PATH.split(delimiter).map((folder) => join(folder, command)));
  const folders = programs
    .filter((program) => existsSync(program))
    .map((program) => dirname(realpathSync(program)));
  return [...folders, ...USUAL_FOLDERS].find((folder) => existsSync(join(folder, DRIVER_MANIFEST)));
}

/** A machine with no GPU often has no Vulkan loader either. Once Chrome's is in the process, Dawn finds it by name. */
function preloadVulkanLoader(folder: string): void {
  try {
    process.dlopen({ exports: {} }, join(folder, "libvulkan.so.1"), STAY_LOADED);
  } catch {
    // It always throws, since the library is no Node addon. If it did not load at all, Dawn tries the system's.
  }
}
