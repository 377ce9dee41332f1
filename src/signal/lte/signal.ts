import type { Signal } from "../elements";
import { type DownlinkRequest, describeDownlink, downlinkSubframes } from "./downlink";
import { lteBand } from "./numerology";
import { resourceGrid } from "./resource-grid";
import { prefixShares } from "./symbols";

export function lteSignal(request: DownlinkRequest): Signal {
  return {
    radio: "LTE",
    request,
    ...describeDownlink(request),
    band: lteBand(request.cell.rb),
    subframes: downlinkSubframes(request),
    prefixShares: () => prefixShares(request.cell.cyclicPrefix),
    grid: () => resourceGrid(request),
  };
}
