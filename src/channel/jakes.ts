import * as portable from "../common/portable-math";
import type { Random } from "../common/random";
import type { Complex } from "../signal/elements";

/**
 * J0(x) as the mean of cos(x sin θ) over half a turn. The integrand is periodic, so the mean of N
 * samples is off by only 2 J_2N(x), which is below rounding error for this N.
 */
export function besselJ0(x: number): number {
  const samples = Math.ceil(Math.abs(x)) + 16;
  let sum = 0;
  for (let index = 0; index < samples; index++)
    sum += portable.cos(x * portable.sin((Math.PI * index) / samples));
  return sum / samples;
}

/** The correlation between a tap's gains `lagS` apart, under the Doppler spectrum of eq. 12. */
export function jakesCorrelation(dopplerHz: number, lagS: number): number {
  return besselJ0(2 * Math.PI * dopplerHz * lagS);
}

const RAYS = 32;

/**
 * A Rayleigh-fading gain of mean power 1 as a function of time (eq. 12). Rays arrive from evenly spaced
 * angles, turned by a random amount, so the correlation over realisations is J0 at every lag; their
 * amplitudes are Gaussian, so the gain is too.
 */
export function jakesFading(dopplerHz: number, random: Random): (timeS: number) => Complex {
  const turn = random.uniform();
  const scale = Math.sqrt(0.5 / RAYS);
  const rays = Array.from({ length: RAYS }, (_, index) => ({
    radiansPerS: 2 * Math.PI * dopplerHz * Math.cos((Math.PI * (index + turn)) / RAYS),
    re: scale * random.gaussian(),
    im: scale * random.gaussian(),
  }));
  return (timeS) => {
    const gain = { re: 0, im: 0 };
    for (const { radiansPerS, re, im } of rays) {
      const cos = Math.cos(radiansPerS * timeS);
      const sin = Math.sin(radiansPerS * timeS);
      gain.re += re * cos - im * sin;
      gain.im += re * sin + im * cos;
    }
    return gain;
  };
}
