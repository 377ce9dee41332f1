import { type ChannelProfile, meanDelayM } from "../../channel/profiles";
import { tapDelaysM } from "../../ranging/model";

const BISECTIONS = 60;

export function delaySpreadM(profile: ChannelProfile): number {
  const meanM = meanDelayM(profile);
  const variance = tapDelaysM(profile).reduce(
    (sum, delayM, tap) => sum + profile.powers[tap] * (delayM - meanM) ** 2,
    0,
  );
  return Math.sqrt(variance);
}

/**
 * A percentile of |timing error| with no noise, in a band too narrow to resolve the taps. The peak then lies at the
 * channel's group delay, which follows Student's t with two degrees of freedom around the mean delay.
 */
export function narrowbandErrorM(profile: ChannelProfile, percentile: number): number {
  const [meanM, spreadM] = [meanDelayM(profile), delaySpreadM(profile)];
  const cdf = (errorM: number): number => 0.5 + (errorM - meanM) / (2 * Math.hypot(errorM - meanM, spreadM));
  let [lowM, highM] = [0, 1000 * (meanM + spreadM)];
  for (let step = 0; step < BISECTIONS; step++) {
    const middleM = (lowM + highM) / 2;
    if (cdf(middleM) - cdf(-middleM) < percentile / 100) lowM = middleM;
    else highM = middleM;
  }
  return highM;
}
