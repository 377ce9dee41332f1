import { EngineError } from "../../common/errors";
import type { GpuSource } from "./gpu-source";

const CHECK_ACCELERATION = "turn on graphics acceleration in the browser's settings, and see chrome://gpu";

export function openGpuSource(): GpuSource {
  return {
    async requestAdapter() {
      if (globalThis.isSecureContext === false) {
        throw new EngineError("WebGPU needs a secure context. Open this page over https or on localhost.");
      }
      if (!globalThis.navigator?.gpu) {
        throw new EngineError(
          "This browser has no WebGPU. A current Chrome, Edge, Firefox or Safari has it.",
        );
      }
      const adapter = await navigator.gpu.requestAdapter({ powerPreference: "high-performance" });
      if (adapter) return adapter;
      throw new EngineError(
        `This browser has WebGPU but offers no adapter. To get one, ${CHECK_ACCELERATION}.`,
      );
    },
    softwareAdvice: `To use a GPU, ${CHECK_ACCELERATION}.`,
    waitFor: (work) => work,
    release() {},
  };
}
