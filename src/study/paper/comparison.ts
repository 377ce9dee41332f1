import { channelLabel, channelProfile, meanDelayM } from "../../channel/profiles";
import type { MapResult, TimingResult } from "../results";
import { PAPER_SINR_DB, SPAN_OF_INTEREST_NS } from "./constants";
import type { NetworkCase } from "./map-figures";
import { delaySpreadM, narrowbandErrorM } from "./narrowband";
import type { TimingCdfs } from "./timing-figures";

/** One of the paper's numbers beside the computed one. */
export interface Comparison {
  quantity: string;
  /** Where the paper states it. */
  source: string;
  unit: "m" | "%";
  /** One value, or the two ends of a range. */
  paper: number[];
  computed: number[];
  agrees: boolean;
  /** Why the two differ, or what to know in reading them. */
  note?: string;
}

/** The paper says "around", and its colour bars end beyond their last marks. */
export const AGREEMENT_PERCENT = 10;
/** A point counts as the best place if its error is this close to the least. */
export const BEST_PLACE_PERCENT = 1;

function compare(row: Omit<Comparison, "agrees">): Comparison {
  const isClose = (value: number, index: number): boolean =>
    100 * Math.abs(value / row.paper[index] - 1) <= AGREEMENT_PERCENT;
  return { ...row, agrees: row.computed.every(isClose) };
}

const metres = (valueM: number): string => `${valueM.toFixed(1)} m`;

function mapName({ scenario }: MapResult): string {
  return `${channelLabel(scenario.channel)}, ${scenario.rb} RB, ${scenario.percentile}%`;
}

function sortedErrorsM(map: MapResult): Float32Array {
  return map.errorM.filter(Number.isFinite).sort();
}

function meanDelays(): Comparison[] {
  const paperM = [
    ["EPA", 13],
    ["EVA", 47],
    ["ETU", 59],
  ] as const;
  const overAllTaps = paperM.map(
    ([channel]) => `${metres(meanDelayM(channelProfile({ channel })))} (${channel})`,
  );
  return paperM.map(([channel, delayM]) =>
    compare({
      quantity: `Mean delay, ${channel}`,
      source: "Sec. 5.3",
      unit: "m",
      paper: [delayM],
      computed: [meanDelayM(channelProfile({ channel }), SPAN_OF_INTEREST_NS)],
      note:
        `The paper averages over a “span of interest” that it does not define. Here that is the taps up to ` +
        `${SPAN_OF_INTEREST_NS} ns. Over all taps the mean delays are ${overAllTaps.join(", ")}.`,
    }),
  );
}

/** Why no EPA map at this bandwidth can be lower than it is. */
function lowestErrorNote({ scenario, percentilesM }: TimingResult, isNarrowband: boolean): string {
  const { linksPerPoint, rb } = scenario;
  const profile = channelProfile(scenario);
  const both = (errorM: (percentile: number) => number): string =>
    `${metres(errorM(67))} at 67% and ${metres(errorM(95))} at 95%`;
  const simulatedM = (percentile: number): number => percentilesM[percentile];
  const exactM = (percentile: number): number => narrowbandErrorM(profile, percentile);
  const simulated = `One simulated link at ${PAPER_SINR_DB} dB has ${both(simulatedM)}.`;
  const link = isNarrowband
    ? `At ${rb} RB the taps merge into one peak, whose error without noise has the CDF ` +
      `F(x) = ½ + (x − m) / (2 √((x − m)² + s²)), with the mean delay m = ${metres(meanDelayM(profile))} and the ` +
      `RMS delay spread s = ${metres(delaySpreadM(profile))}. That gives ${both(exactM)}. ${simulated}`
    : `At ${rb} RB the first taps are still closer than the band can resolve, so more power does not help. ${simulated}`;
  const leastM = (percentile: number): string =>
    (((isNarrowband ? exactM : simulatedM)(percentile) * 2) / Math.sqrt(linksPerPoint)).toPrecision(2);
  return (
    `${link} Eq. 10 over ${linksPerPoint} such links is at least 2/√${linksPerPoint} of that in any geometry: ` +
    `about ${leastM(67)} m and ${leastM(95)} m. The paper's values lie below this floor, so the method as it is ` +
    "stated does not give them."
  );
}

function lowestError(map: MapResult, paperM: number, source: string, cdfs: TimingResult[]): Comparison {
  const index = cdfs.findIndex(({ scenario }) => scenario.rb === map.scenario.rb);
  return compare({
    quantity: `Lowest position error, ${mapName(map)}`,
    source,
    unit: "m",
    paper: [paperM],
    computed: [sortedErrorsM(map)[0]],
    note: lowestErrorNote(cdfs[index], index === 0),
  });
}

function errorRange(map: MapResult, paperM: number[], source: string): Comparison {
  const errorsM = sortedErrorsM(map);
  return compare({
    quantity: `Errors over 99% of the map, ${mapName(map)}`,
    source,
    unit: "m",
    paper: paperM,
    computed: [errorsM[0], errorsM[Math.floor(0.99 * errorsM.length)]],
    note: "The paper's range is the outer marks of its colour bar. The computed one covers the best 99% of the map.",
  });
}

function bestPlace(map: MapResult, name: string, note?: string): Comparison {
  const { grid, sites } = map;
  // BS 1, 3 and 4 are neighbours, and their barycentre lies on the x axis.
  const steps = (axis: "xM" | "yM", firstM: number): number =>
    Math.round(((sites[0][axis] + sites[2][axis] + sites[3][axis]) / 3 - firstM) / grid.stepM);
  const errorM = map.errorM[steps("yM", grid.y0M) * grid.columns + steps("xM", grid.x0M)];
  const excessPercent = 100 * (errorM / sortedErrorsM(map)[0] - 1);
  return {
    quantity: `Excess error at a barycentre of three sites, ${name}`,
    source: "Sec. 6",
    unit: "%",
    paper: [0],
    computed: [excessPercent],
    agrees: excessPercent <= BEST_PLACE_PERCENT,
    note,
  };
}

/** The results that the paper's text and colour bars give. `maps` are those of Fig. 7, in its order. */
export function compareWithPaper(networks: NetworkCase[], cdfs: TimingCdfs, maps: MapResult[]): Comparison[] {
  const [a, b, c, d, e, f] = maps;
  return [
    ...meanDelays(),
    lowestError(a, 12, "Fig. 7a", cdfs.EPA),
    lowestError(b, 30, "Fig. 7b", cdfs.EPA),
    lowestError(c, 4, "Fig. 7c", cdfs.EPA),
    lowestError(d, 10, "Fig. 7d", cdfs.EPA),
    errorRange(e, [5.8, 6.2], "Fig. 7e"),
    errorRange(f, [13, 14.5], "Fig. 7f"),
    bestPlace(networks[2].bound, "noise alone"),
    bestPlace(
      a,
      mapName(a),
      "The paper finds the lowest error at the barycentres. With noise alone that holds, since three sites are " +
        "strong there. With multipath every link has " +
        "nearly the same error whatever its power, so only the directions of the sites count, and they are " +
        "spread more evenly at other points.",
    ),
  ];
}

/** Such as "5.8 to 6.2 m". */
export function valuesText(row: Comparison, side: "paper" | "computed"): string {
  const numbers = row[side].map((value) => (side === "paper" ? String(value) : value.toFixed(1)));
  return numbers.join(" to ") + (row.unit === "%" ? "%" : " m");
}
