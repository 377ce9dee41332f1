import { HEAD_RANK, type ReducedModel } from "../../ranging/reduced/reduced-model";
import { LAGS_PER_GROUP, type Segment, TERMS } from "../../ranging/reduced/segments";

/** Horner's rule for the value and slope of R's two parts, then |R|² and its slope. */
const FLOP_PER_LAG = 2 * 2 * (TERMS - 1 + TERMS - 2) + 6;

/** How many groups of lags the search evaluates before it has passed a first peak. A miss takes them all. */
function groupsSearched({ centreM, halfLengthM, startX, endX, groups }: Segment, peakM: number): number {
  const share = ((peakM - centreM) / halfLengthM - startX) / (endX - startX);
  const lagAfter = Math.max(0, Math.ceil(share * (LAGS_PER_GROUP * groups - 1)));
  return Math.min(groups, Math.floor(lagAfter / LAGS_PER_GROUP) + 1);
}

/**
 * The mean number of multiplications and additions in the head of a `first-peak` trial, given where a sample of
 * trials found their peaks. It leaves out the random numbers, comparisons and later stages, so it is a lower bound.
 */
export function flopPerTrial(
  { isComplex, head }: { isComplex: boolean; head: Pick<ReducedModel["head"], "segment"> },
  peaksM: Float32Array,
): number {
  const scaling = 2 * HEAD_RANK;
  const coefficients = (isComplex ? 8 : 4) * TERMS * HEAD_RANK;
  const searched =
    peaksM.reduce((sum, peakM) => sum + groupsSearched(head.segment, peakM), 0) / peaksM.length;
  // Refining the peak evaluates one more group.
  return scaling + coefficients + (searched + 1) * LAGS_PER_GROUP * FLOP_PER_LAG;
}
