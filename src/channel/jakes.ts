/**
 * J0(x) as the mean of cos(x sin θ) over half a turn. The integrand is periodic, so the mean of N
 * samples is off by only 2 J_2N(x), which is below rounding error for this N.
 */
export function besselJ0(x: number): number {
  const samples = Math.ceil(Math.abs(x)) + 16;
  let sum = 0;
  for (let index = 0; index < samples; index++) sum += Math.cos(x * Math.sin((Math.PI * index) / samples));
  return sum / samples;
}

/** The correlation between a tap's gains `lagS` apart, under the Doppler spectrum of eq. 12. */
export function jakesCorrelation(dopplerHz: number, lagS: number): number {
  return besselJ0(2 * Math.PI * dopplerHz * lagS);
}
