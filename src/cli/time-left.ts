import type { Progress } from '../options.js';

/** A phase must have run this long for its pace to mean something, and this long to be reported. */
const SETTLED_SECONDS = 2;
const SURE_SECONDS = 15;
const LONG_SECONDS = 600;

/** Until a task ends nothing is known to be done. About this much is under way. */
const LEAST_SHARE = 0.001;

function roughly(seconds: number): string {
  if (seconds < 90) return `${Math.ceil(seconds)} s`;
  if (seconds < 5400) return `${Math.round(seconds / 60)} min`;
  return seconds < 172_800
    ? `${Math.round(seconds / 3600)} h`
    : `${Math.round(seconds / 86_400)} days`;
}

/** Tells from the pace of the present phase how long the rest of it will take. */
export class TimeLeft {
  private latest: Progress | undefined;
  private start = 0;
  private hasWarned = false;

  /** `seconds` is the time on any steady clock. Returns a line, once, if the rest is very long. */
  update(progress: Progress, seconds: number): string | undefined {
    const { latest } = this;
    // A command with several counts starts each from nothing.
    if (latest?.phase !== progress.phase || progress.done < latest.done / 2) this.start = seconds;
    this.latest = progress;
    const left = this.at(seconds) ?? 0;
    const isSure = progress.phase === 'count' && seconds - this.start >= SURE_SECONDS;
    if (this.hasWarned || !isSure || left <= LONG_SECONDS) return undefined;
    this.hasWarned = true;
    return `at this pace, counting takes ${this.describe(seconds)} more`;
  }

  /** Such as "about 3 min", if that can be told yet. */
  describe(seconds: number): string | undefined {
    const left = this.at(seconds);
    if (left === undefined) return undefined;
    return `${this.share < LEAST_SHARE ? 'at least' : 'about'} ${roughly(left)}`;
  }

  private get share(): number {
    const { done = 0, total = 1 } = this.latest ?? {};
    return done / total;
  }

  private at(seconds: number): number | undefined {
    const elapsed = seconds - this.start;
    if (!this.latest?.total || elapsed < SETTLED_SECONDS || this.share >= 1) return undefined;
    return elapsed * (1 / Math.max(this.share, LEAST_SHARE) - 1);
  }
}
