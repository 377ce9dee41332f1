import { messageOf } from "../../common/errors";

const NEEDS: Record<string, string> = {
  linux:
    "It needs glibc 2.34 and GLIBCXX 3.4.30, as in Debian 12 or Ubuntu 22.04 but not RHEL 8 or 9; a container will do.",
  darwin: "It needs macOS 15 or later.",
  win32: "It needs Microsoft's Visual C++ runtime, from vc_redist.",
};

/** Why Dawn did not load on this platform, and what to do. */
export function dawnFailure(error: unknown, platform: string, architecture: string): string {
  const reason = messageOf(error).split("\n")[0];
  const code = error instanceof Error && "code" in error ? error.code : undefined;
  if (code === "ERR_MODULE_NOT_FOUND")
    return 'WebGPU needs the optional "webgpu" package, which is not installed. Install again with npm\'s --include=optional.';
  if (code === "MODULE_NOT_FOUND")
    return `Dawn, which gives Node its WebGPU, is not built for ${platform} on ${architecture}. The app can use a browser's.`;
  return `Dawn, which gives Node its WebGPU, did not load (${reason}). ${NEEDS[platform] ?? ""}`.trim();
}
