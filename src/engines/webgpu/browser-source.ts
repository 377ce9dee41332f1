import { type BrowserName, browserOf } from "../../common/browser";
import { EngineError, messageOf } from "../../common/errors";
import type { GpuSource } from "./gpu-source";

const HOW_TO_ACCELERATE: Record<BrowserName, string> = {
  Chrome: "turn on graphics acceleration in Chrome's settings, and see chrome://gpu",
  Edge: "turn on graphics acceleration in Edge's settings, and see edge://gpu",
  Firefox:
    "turn on hardware acceleration in Firefox's performance settings, and see Graphics in about:support",
  Safari: "update macOS or iOS, and turn off Lockdown Mode for this site",
};
const HOW_TO_GET_WEBGPU: Partial<Record<BrowserName, string>> = {
  Firefox: "Update Firefox, and on Linux turn on dom.webgpu.enabled in about:config.",
  Safari: "Safari has it from version 26.",
};

export function openGpuSource(): GpuSource {
  const browser = browserOf(globalThis.navigator?.userAgent ?? "")?.name;
  const accelerate = browser
    ? HOW_TO_ACCELERATE[browser]
    : "turn on graphics acceleration in the browser's settings";
  const remedy =
    (browser && HOW_TO_GET_WEBGPU[browser]) ?? "A current Chrome, Edge, Firefox or Safari has it.";
  return {
    async requestAdapter() {
      if (globalThis.isSecureContext === false) {
        throw new EngineError("WebGPU needs a secure context. Open this page over https or on localhost.");
      }
      if (!globalThis.navigator?.gpu) {
        throw new EngineError(`This browser has no WebGPU. ${remedy}`);
      }
      const adapter = await navigator.gpu
        .requestAdapter({ powerPreference: "high-performance" })
        .catch((error) => {
          throw new EngineError(
            `This browser refused WebGPU (${messageOf(error).replace(/\.$/, "")}). ${remedy}`,
          );
        });
      if (adapter) return adapter;
      throw new EngineError(`This browser has WebGPU but offers no adapter. To get one, ${accelerate}.`);
    },
    softwareAdvice: `To use a GPU, ${accelerate}.`,
    namelessAdapter: `${browser ?? "the browser"}'s unnamed adapter`,
    waitFor: (work) => work,
    release() {},
  };
}
