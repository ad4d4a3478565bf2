import type { Progress } from '../options.js';
import { now } from '../runtime/platform.js';
import type { TimeLeft } from './time-left.js';

const DELAY_MS = 1000;
const REDRAW_MS = 100;
const WIDTH = 30;
const CLEAR_LINE = '\r\x1b[K';

const LABELS: Record<Progress['phase'], string> = {
  load: 'reading',
  index: 'indexing',
  count: 'counting',
  list: 'listing',
};

export function progressLine(
  { phase, done, total }: Progress,
  seconds: number,
  left?: string,
): string {
  const label = LABELS[phase].padEnd(8);
  const elapsed = `${seconds.toFixed(0)} s`;
  if (!total) return `${label} ${(done / 1e6).toFixed(0)} MB  ${elapsed}`;
  const share = Math.min(1, done / total);
  const bar = '#'.repeat(Math.floor(share * WIDTH)).padEnd(WIDTH, '.');
  return `${label} [${bar}] ${String(Math.floor(share * 100)).padStart(3)}%  ${elapsed}${left ? `, ${left} left` : ''}`;
}

/** A one-line bar that appears once the work has taken a second. */
export class ProgressBar {
  private readonly start = now();
  private latest: Progress | undefined;
  private isShown = false;

  constructor(
    private readonly stream: NodeJS.WriteStream,
    private readonly timeLeft: TimeLeft,
  ) {
    setInterval(() => this.draw(), REDRAW_MS).unref();
  }

  update(progress: Progress): void {
    this.latest = progress;
  }

  /** Hides the bar until the next update. */
  clear(): void {
    if (this.isShown) this.stream.write(CLEAR_LINE);
    this.isShown = false;
    this.latest = undefined;
  }

  private draw(): void {
    const elapsed = now() - this.start;
    if (!this.latest || elapsed < DELAY_MS) return;
    const line = progressLine(this.latest, elapsed / 1000, this.timeLeft.describe(now() / 1000));
    this.stream.write(CLEAR_LINE + line.slice(0, (this.stream.columns || 80) - 1));
    this.isShown = true;
  }
}
