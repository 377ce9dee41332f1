import type { Outcome } from "../../study/plan/results";
import { touchedSites } from "../../study/plan/touched-sites";
import type { PanelMap } from "../compute/map-runner";
import type { Layer } from "../layers/layers";
import { formatMetres } from "../words";
import type { Plan } from "./services";

/** Errors count up to this many times the goal's radius, and so does a hole, or a new fix would not show. */
const MOST_RADII = 2;

export function planPanel(plan: Plan): PanelMap & { ringed?: number[] } {
  const { map } = plan.after;
  return {
    label: "",
    scenario: map.scenario,
    grid: map.grid,
    map,
    quality: "final",
    mediansByBandwidthM: [],
    ringed: touchedSites(plan),
  };
}

/** The planned error less the present one, at the goal's first limit. */
export function planLayer({ goal, before, after }: Plan): Layer {
  const [{ radiusM, percentile }] = goal.limits;
  const mostM = MOST_RADII * radiusM;
  const errorsOf = ({ map }: Outcome): Float32Array => map.errorMByPercentile.get(percentile) ?? map.errorM;
  const [oldM, newM] = [errorsOf(before), errorsOf(after)];
  const capped = (errorM: number): number => (Number.isNaN(errorM) ? mostM : Math.min(errorM, mostM));
  const text = (errorM: number): string => (Number.isNaN(errorM) ? "no fix" : formatMetres(errorM));
  return {
    key: "",
    title: `How the plan changes the error at ${percentile}%, counted up to ${formatMetres(mostM)}`,
    label: "After minus before (m): blue is better",
    holeLabel: "No fix in either",
    scale: { kind: "diverging" },
    contours: false,
    values: () =>
      oldM.map((errorM, point) =>
        Number.isNaN(errorM) && Number.isNaN(newM[point]) ? Number.NaN : capped(newM[point]) - capped(errorM),
      ),
    read: (_, __, point) => `${text(oldM[point])} before, ${text(newM[point])} after`,
  };
}
