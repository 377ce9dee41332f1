export const PAPER_CITATION =
  "J. A. del Peral-Rosado, J. A. López-Salcedo, G. Seco-Granados, F. Zanier and M. Crisci, " +
  "“Analysis of positioning capabilities of 3GPP LTE”";

/** Of each curve of Fig. 5 and 6. */
export const REALISATIONS = 20_000;

/** Of Fig. 6. */
export const PAPER_SINR_DB = 25;

export const PAPER_PERCENTILES = [67, 95] as const;

/** The paper does not define its "span of interest". The taps up to this delay give all three of its mean delays. */
export const SPAN_OF_INTEREST_NS = 500;
