export interface Normal {
  mean: number;
  sigma: number;
}

/** A channel whose taps are drawn anew in each trial: TR 38.901, 7.5, in delay alone. */
export interface Clusters {
  count: number;
  /** log10 of the delay spread in seconds. */
  lgSpreadS: Normal;
  /** The standard's r: the clusters' mean delay over the delay spread. */
  delayScaling: number;
  /** The standard's ζ. */
  shadowingDb: number;
  /** Null where the direct path is blocked. */
  kFactorDb: Normal | null;
}

/** How late the first tap of a blocked path is (TR 38.901, 7.6.9). It is drawn anew in each trial. */
export interface ExcessDelay {
  /** log10 of the delay in seconds. */
  lgDelayS: Normal;
  /** As a range. Infinity outside a hall. */
  mostM: number;
}

/** What a link's state adds to a scenario's own channel settings. */
export interface LinkChannel {
  /** Null unless the scenario's channel is `clusters`. */
  clusters: Clusters | null;
  excessDelay: ExcessDelay | null;
}
