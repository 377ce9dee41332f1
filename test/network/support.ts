import { Random } from "../../src/common/random";
import { Shadowing } from "../../src/propagation/shadowing";
import { parseScenario } from "../../src/scenario/parse";

export const settingsWith = (changes = {}) => parseScenario(changes);

/** A made-up country 60 km across: a capital, towns, and a thin spread between them. */
export function clusteredSites(count, cellsOf, seed = 1) {
  const random = new Random(seed);
  const anywhere = () => 60_000 * (random.uniform() - 0.5);
  const towns = Array.from({ length: 12 }, () => [anywhere(), anywhere(), 300 + 1500 * random.uniform()]);
  return Array.from({ length: count }, (_, site) => {
    const [xM, yM, sizeM] =
      site % 3 === 0
        ? [anywhere(), anywhere(), 0]
        : towns[site % 3 === 1 ? 0 : Math.floor(12 * random.uniform())];
    return { xM: xM + sizeM * random.gaussian(), yM: yM + sizeM * random.gaussian(), cells: cellsOf(random) };
  });
}

export const omni = () => [{}];
export const oneSector = (random) => [{ azimuthDeg: 360 * random.uniform() }];
export function threeSectors(random) {
  const firstDeg = 120 * random.uniform();
  return [0, 120, 240].map((turnDeg) => ({ azimuthDeg: firstDeg + turnDeg }));
}

/** Eq. 1 to 3 as printed, summed over every cell. The sites must carry their PRS plan. */
export function bruteForce(settings, sites) {
  const shadowing = settings.shadowingDb > 0 ? new Shadowing(settings, sites.length) : null;
  const noiseMw = 10 ** ((settings.noiseDensityDbmPerHz + settings.noiseFigureDb) / 10) * settings.rb * 180e3;
  return (xM, yM) => {
    shadowing?.moveTo(xM, yM);
    const cells = sites.flatMap((place, site) =>
      (place.off ? [] : place.cells).map((antenna, cell) => {
        const shadowingDb = shadowing ? -10 * Math.log10(shadowing.gain(site)) : 0;
        const powerDbm = receivedDbm(settings, antenna, xM - place.xM, yM - place.yM, shadowingDb);
        const distanceMm = Math.round(1000 * Math.hypot(xM - place.xM, yM - place.yM));
        return { site, cell, distanceMm, powerDbm, powerMw: 10 ** (powerDbm / 10), antenna };
      }),
    );
    const strongestFirst = cells.toSorted(
      (a, b) => Math.round(b.powerDbm * 1e6) - Math.round(a.powerDbm * 1e6) || a.distanceMm - b.distanceMm,
    );
    const seen = new Set();
    const ranked = strongestFirst.filter(({ site }) => !seen.has(site) && seen.add(site));
    const sinrDb = (own) =>
      10 * Math.log10(own.powerMw / (interferenceMw(settings.interference, own, strongestFirst) + noiseMw));
    return {
      links: ranked.slice(0, settings.linksPerPoint).map((own) => ({ ...own, sinrDb: sinrDb(own) })),
      siteSinrDb: (site) => sinrDb(ranked.find((own) => own.site === site)),
    };
  };
}

function receivedDbm(settings, { azimuthDeg, powerDbm }, eastM, northM, shadowingDb) {
  const pathLossDb =
    settings.pathLossAt1KmDb +
    settings.pathLossPerDecadeDb * Math.log10(Math.hypot(eastM, northM) / 1000) +
    21 * Math.log10(settings.carrierMHz / 2000);
  const bearingDeg = (Math.atan2(eastM, northM) * 180) / Math.PI;
  const offDeg = azimuthDeg === undefined ? 0 : ((bearingDeg - azimuthDeg + 900) % 360) - 180;
  const gainDbi =
    settings.antennaGainDbi - Math.min(12 * (offDeg / settings.beamwidthDeg) ** 2, settings.frontToBackDb);
  const couplingLossDb = pathLossDb + shadowingDb - gainDbi - settings.receiverGainDbi;
  const sentDbm = powerDbm ?? settings.txPowerDbm ?? (settings.rb > 25 ? 46 : 43);
  return sentDbm - Math.max(couplingLossDb, settings.minimumCouplingLossDb);
}

function interferenceMw(model, own, strongestFirst) {
  const total = (cells) => cells.reduce((sum, cell) => sum + (cell === own ? 0 : cell.powerMw), 0);
  if (model === "coordinated") return 0;
  if (model === "non-coordinated") return total(strongestFirst);
  if (model === "cancellation") return total(strongestFirst.slice(1));
  const sameShift = strongestFirst.filter(({ antenna }) => antenna.pci % 6 === own.antenna.pci % 6);
  const sends = ({ antenna: { muting = "1" } }, occasion) => muting[occasion % muting.length] === "1";
  const occasions = [...Array(16).keys()].filter((occasion) => sends(own, occasion));
  return (
    6 * Math.min(...occasions.map((occasion) => total(sameShift.filter((cell) => sends(cell, occasion)))))
  );
}
