import { LINK_STATES, type LinkBatch } from "../network/link-batch";
import { rowPosition } from "../ranging/timing-table";
import { directionCount, type ErrorRows, type FixLinks, type Measuring, measuredSinrDb } from "./fix-job";

/** Each state of a link has an entry for every step of a timing table's SINR. */
export const FIRST_STEP = rowPosition(-Infinity);
export const STEPS_PER_STATE = rowPosition(Infinity) - FIRST_STEP + 1;
export const ENTRY_COUNT = LINK_STATES.length * STEPS_PER_STATE;

/** What the tables say of a link between one step and the next. Pairs are at the lower and the upper row. */
export interface RowEntry {
  /** The rows that the link draws from: their steps, their places among the error rows, and their miss rates. */
  steps: [number, number];
  rows: [number, number];
  missRates: [number, number];
  /** The rows that weight it, which are an NLOS link's, and their σ. Infinity where a row detected nothing. */
  weightSteps: [number, number];
  sigmasM: [number, number];
}

/** The timing tables as an engine reads them. It is replaced, never changed, so an engine may keep a copy. */
export interface RowLookup {
  rows: ErrorRows;
  entries: readonly (RowEntry | undefined)[];
}

export function entryOf(state: number, step: number): number {
  return state * STEPS_PER_STATE + Math.floor(step) - FIRST_STEP;
}

/** A length between two rows' own, geometrically. A row that detected nothing has none, and the other's holds. */
export function betweenRowsM(lowerM: number, upperM: number, share: number): number {
  return lowerM + upperM < Infinity ? lowerM * (upperM / lowerM) ** share : Math.min(lowerM, upperM);
}

function upperShareAt(steps: [number, number], step: number): number {
  return (step - steps[0]) / (steps[1] - steps[0]);
}

function missRateAt({ steps, missRates }: RowEntry, step: number): number {
  const share = upperShareAt(steps, step);
  return (1 - share) * missRates[0] + share * missRates[1];
}

export function readEntry(
  entry: RowEntry,
  step: number,
): { upperShare: number; sigmaM: number; missRate: number } {
  return {
    upperShare: upperShareAt(entry.steps, step),
    sigmaM: betweenRowsM(entry.sigmasM[0], entry.sigmasM[1], upperShareAt(entry.weightSteps, step)),
    missRate: missRateAt(entry, step),
  };
}

/** The share of fixes that detect each link of a batch that has been looked up. */
export function heardShares(batch: LinkBatch, { entries }: RowLookup, measuring: Measuring): Float64Array {
  const shares = new Float64Array(batch.cell.length).fill(1);
  for (let direction = 0; direction < directionCount(measuring.technique); direction++) {
    for (let link = 0; link < shares.length; link++) {
      const step = rowPosition(measuredSinrDb(measuring, batch, link, direction));
      const entry = entries[entryOf(batch.state[link], step)];
      if (entry) shares[link] = Math.min(shares[link], 1 - missRateAt(entry, step));
    }
  }
  return shares;
}

/** Gives each link its rows and weight, and returns the entries that are missing for that. shaders/rows.wgsl is its twin. */
export function lookUpRows(links: FixLinks, { entries }: RowLookup, measuring: Measuring): number[] {
  const { batch, rows } = links;
  const missing: number[] = [];
  for (let link = 0; link < batch.cell.length; link++) {
    let sigmaM = 0;
    let missRate = 0;
    for (let direction = 0; direction < rows.length; direction++) {
      const step = rowPosition(measuredSinrDb(measuring, batch, link, direction));
      const entry = entries[entryOf(batch.state[link], step)];
      if (!entry) {
        missing.push(entryOf(batch.state[link], step));
        continue;
      }
      const read = readEntry(entry, step);
      rows[direction].lowerRow[link] = entry.rows[0];
      rows[direction].upperRow[link] = entry.rows[1];
      rows[direction].upperShare[link] = read.upperShare;
      sigmaM += read.sigmaM;
      missRate = Math.max(missRate, read.missRate);
    }
    links.heardShare[link] = 1 - missRate;
    links.weigh(link, sigmaM / rows.length, measuring);
  }
  return missing;
}
