import { notify } from "./output";

/** `note` follows the percentage. */
type Report = (progress: { fraction: number; note?: string }) => void;

/** Short runs show nothing. */
const BAR_DELAY_MS = 500;
const LOG_INTERVAL_MS = 10_000;

/** Shows the work's progress on standard error: a bar on a terminal, and a line now and then in a log. */
export async function withProgress<Result>(
  label: string,
  work: (report: Report) => Promise<Result>,
): Promise<Result> {
  if (!process.stderr.isTTY) return work(logEveryInterval(label));
  const { SingleBar } = await import("cli-progress");
  const bar = new SingleBar({
    format: `${label} [{bar}] {percentage}%, {eta_formatted} left{note}`,
    barsize: 24,
    etaBuffer: 200,
    clearOnComplete: true,
    // Cuts long lines, where the default would leave the terminal's wrapping off after Ctrl-C.
    linewrap: true,
  });
  const showAtMs = performance.now() + BAR_DELAY_MS;
  try {
    return await work(({ fraction, note }) => {
      const payload = { note: afterComma(note) };
      if (bar.isActive) bar.update(fraction, payload);
      else if (performance.now() > showAtMs) bar.start(1, fraction, payload);
    });
  } finally {
    bar.stop();
  }
}

/** A line on standard error that does not run into the bar. */
export function notifyAboveBar(message: string): void {
  if (process.stderr.isTTY) process.stderr.write("\r\x1b[K");
  notify(message);
}

function logEveryInterval(label: string): Report {
  let dueMs = performance.now() + LOG_INTERVAL_MS;
  return ({ fraction, note }) => {
    if (performance.now() < dueMs) return;
    dueMs = performance.now() + LOG_INTERVAL_MS;
    notify(`${label}: ${Math.floor(100 * fraction)}%${afterComma(note)}`);
  };
}

function afterComma(note: string | undefined): string {
  return note ? `, ${note}` : "";
}
