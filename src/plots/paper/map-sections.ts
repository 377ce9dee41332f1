import { channelLabel } from "../../channel/profiles";
import type { NetworkCase } from "../../study/paper/map-figures";
import type { MapResult } from "../../study/results";
import { type ColourScale, fitColourScale } from "../colours";
import { fieldSvg } from "../field";
import { mapSvg } from "../map";
import { figureWidthPx, layerCsv, type RunText } from "../report/chart-figure";
import type { ReportFigure, ReportSection } from "../report/report";
import { panel } from "./words";

function networkName({ scenario: { interference } }: MapResult): string {
  return interference === "cancellation" ? "interference cancellation" : `${interference} network`;
}

/** One scale over all the values, since the extremes beside the sites are the near-far effect itself. */
function sinrScale(cases: NetworkCase[]): ColourScale {
  const scale = fitColourScale(cases.flatMap(({ sinrsDb }) => sinrsDb));
  return { ...scale, domain: scale.extent };
}

export function sinrSection(networks: NetworkCase[], run: RunText): ReportSection {
  const withInterference = sinrScale(networks.slice(0, 2));
  const scales = [withInterference, withInterference, sinrScale(networks.slice(2))];
  const figures = networks.flatMap(({ bound, sinrsDb }, network) =>
    sinrsDb.map((values, site): ReportFigure => {
      const { grid, sites, scenario } = bound;
      const letter = panel(2 * network + site);
      const title = `Fig. 3${letter}. SINR of BS ${site + 1}, ${networkName(bound)}`;
      const subtitle = `${scenario.rb} RB · the site's strongest sector`;
      const field = {
        ...run,
        title,
        subtitle,
        grid,
        sites,
        values,
        label: "SINR (dB)",
        scale: scales[network],
        contours: true,
      };
      return {
        name: `fig3${letter}`,
        title,
        svg: (options) => fieldSvg(field, { ...options, widthPx: figureWidthPx() }),
        csv: () => layerCsv(grid, values, "sinr_db"),
      };
    }),
  );
  return {
    heading: "Interference",
    text:
      "Without coordination, the nearest site drowns the others. Cancelling the strongest sector helps them; " +
      "coordination leaves only noise. Fig. 3a to 3d share one colour scale, and 3e and 3f another.",
    figures,
  };
}

function mapFigure(map: MapResult, name: string, title: string): ReportFigure {
  return {
    name,
    title,
    svg: (options) => mapSvg(map, { ...options, title, widthPx: figureWidthPx() }),
    csv: () => layerCsv(map.grid, map.errorM, "error_m"),
  };
}

export function boundSection(networks: NetworkCase[]): ReportSection {
  return {
    heading: "The position bound without multipath",
    text:
      "Eq. 10 over the five strongest sites, with each link at its Cramér-Rao delay bound and interference taken as " +
      "noise. Each map has its own colour scale. At very low SINR no receiver reaches this bound.",
    figures: networks.map(({ bound }) =>
      mapFigure(
        bound,
        `sec4-${bound.scenario.interference}`,
        `Sec. 4. Position bound, ${networkName(bound)}`,
      ),
    ),
  };
}

export function errorMapSection(maps: MapResult[]): ReportSection {
  return {
    heading: "Position error with multipath",
    text:
      "Eq. 10 in a coordinated network, with each link's σ taken from its simulated timing errors. Multipath sets the " +
      "level, and the geometry of the five sites the pattern. The corners are worse because the 19 sites end there. " +
      "Each map has its own colour scale.",
    figures: maps.map((map, index) => {
      const { channel, rb, percentile } = map.scenario;
      const title = `Fig. 7${panel(index)}. Position error at ${percentile}%, ${channelLabel(channel)}, ${rb} RB`;
      return mapFigure(map, `fig7${panel(index)}`, title);
    }),
  };
}
