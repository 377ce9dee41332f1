import { openEngine } from "../../../src/engines/open-engine";
import { describeAccuracy } from "../accuracy-suite";

describeAccuracy("gpujs", () => openEngine("gpujs"));
