import { RecentCache } from "../common/recent-cache";
import type { Engine, Job } from "../engines/engine";
import { ErrorDistribution } from "../ranging/distribution";
import { rowSinrDb, TimingTable } from "../ranging/timing-table";

/** Enough for every bandwidth of four channels; a table takes a few megabytes. */
const TABLES_PER_ENGINE = 24;
/** Rows are stored this many at a time, so that a cancelled run keeps what it finished. */
const ROWS_PER_CALL = 32;
/** All rows draw the same channels and noise, so that the table, and with it the map, is smooth in SINR. */
const ROW_KEY = 0;

const tablesByEngine = new WeakMap<Engine, RecentCache<TimingTable>>();

/** The table of this model, seed and trial count. It lives as long as the engine, and grows as rows are needed. */
export function timingTable(engine: Engine, { model, seed, trials }: Job): TimingTable {
  const tables = tablesByEngine.get(engine) ?? new RecentCache<TimingTable>(TABLES_PER_ENGINE);
  tablesByEngine.set(engine, tables);
  return tables.obtain(`${model.id} ${seed} ${trials}`, () => new TimingTable());
}

export async function simulateRows(
  table: TimingTable,
  rows: number[],
  engine: Engine,
  job: Job,
): Promise<void> {
  for (let first = 0; first < rows.length; first += ROWS_PER_CALL) {
    const some = rows.slice(first, first + ROWS_PER_CALL);
    const links = some.map((row) => ({ sinrDb: rowSinrDb(row), key: ROW_KEY }));
    const histograms = await engine.timingHistograms(job, links);
    for (const [index, row] of some.entries())
      table.rows.set(row, new ErrorDistribution(histograms[index], job.trials));
  }
}
