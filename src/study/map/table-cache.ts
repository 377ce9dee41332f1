import { RecentCache } from "../../common/recent-cache";
import type { Engine, Job } from "../../engines/engine";
import { ErrorDistribution } from "../../ranging/distribution";
import { rowSinrDb, TimingTable } from "../../ranging/timing-table";

/** Enough for every bandwidth of four channels; a table takes a few megabytes. */
const TABLES_PER_ENGINE = 24;
/** Rows are stored this many at a time, so that a cancelled run keeps what it finished. */
const ROWS_PER_CALL = 32;
const WEAK_ROWS_PER_CALL = 4;
/** All rows draw the same channels and noise, so that the table, and with it the map, is smooth in SINR. */
const ROW_KEY = 0;

const tablesByEngine = new WeakMap<Engine, RecentCache<TimingTable>>();

/** The table of this model, seed and trial count. It lives as long as the engine, and grows as rows are needed. */
export function timingTable(engine: Engine, { model, seed, trials }: Job): TimingTable {
  const tables = tablesByEngine.get(engine) ?? new RecentCache<TimingTable>(TABLES_PER_ENGINE);
  tablesByEngine.set(engine, tables);
  return tables.obtain(`${model.id} ${seed} ${trials}`, () => new TimingTable());
}

/** Simulates the rows that these SINRs need, the strongest first, since each may show that weaker ones are not. */
export async function fillTable(
  table: TimingTable,
  { sinrsDb, percentile }: { sinrsDb: number[]; percentile: number },
  engine: Engine,
  job: Job,
): Promise<void> {
  for (let rows = table.missingRows(sinrsDb, percentile); rows.length > 0; ) {
    const strong = rows.filter((row) => rowSinrDb(row) >= 0).length;
    const some = rows.slice(0, Math.min(ROWS_PER_CALL, strong + WEAK_ROWS_PER_CALL));
    const links = some.map((row) => ({ sinrDb: rowSinrDb(row), key: ROW_KEY }));
    const histograms = await engine.timingHistograms(job, links);
    for (const [index, row] of some.entries())
      table.rows.set(row, new ErrorDistribution(histograms[index], job.trials));
    rows = table.missingRows(sinrsDb, percentile);
  }
}
