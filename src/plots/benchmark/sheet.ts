import type { BenchmarkRun } from "../../study/benchmark/run-file";
import { type Block, figureSvg, type PlotOptions } from "../figure";
import { element } from "../svg";
import { benchmarkFigures, devicesCaption } from "./figures";

const COLUMN_PX = 540;
/** A figure's title and subtitle. */
const HEADING_PX = 38;

/** All figures on one page: the first across it, and the others in two columns. */
export function benchmarkSheetSvg(runs: readonly BenchmarkRun[], options: PlotOptions): string {
  const [first, ...others] = benchmarkFigures(runs);
  const rows = [[first], ...others.flatMap((_, at) => (at % 2 === 0 ? [others.slice(at, at + 2)] : []))];
  const drawBody = (): Block => {
    const body = { heightPx: 0, markup: "" };
    for (const row of rows) {
      const heightPx = HEADING_PX + Math.max(...row.map((figure) => figure.heightPx));
      const widthPx = (2 * COLUMN_PX) / row.length;
      for (const [column, { title, subtitle, svg }] of row.entries()) {
        const transform = `translate(${column * widthPx},${body.heightPx})`;
        body.markup += element(
          "g",
          { transform },
          svg({ ...options, widthPx, heightPx }, { title, subtitle }),
        );
      }
      body.heightPx += heightPx;
    }
    return body;
  };
  const text = { caption: devicesCaption(runs), metadata: { runs } };
  return figureSvg({ ...text, widthPx: 2 * COLUMN_PX, legend: [], drawBody }, options);
}
