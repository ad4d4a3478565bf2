/** How far a piece of work has come. */
export interface Progress {
  phase: 'load' | 'index' | 'count' | 'list';
  /** Bytes while loading; otherwise a share of the total. Indexing makes several passes. */
  done: number;
  /** Unknown for a stream. */
  total: number | undefined;
}

/** What every long-running function accepts. */
export interface RunOptions {
  /** The most threads to use, the calling one included. All cores by default. */
  threads?: number;
  /** Stops the work, with an error whose code is `ABORTED`. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
  /** Hears of what looks like a slip, such as a value that no edge has. By default each is printed once. */
  onWarning?: (warning: string) => void;
}

/** So that a loop over many graphs does not flood the console. */
const MOST_PRINTED = 100;
const printed = new Set<string>();

/** @internal */
export function warn({ onWarning }: RunOptions, warning: string): void {
  (onWarning ?? printOnce)(warning);
}

function printOnce(warning: string): void {
  if (printed.has(warning) || printed.size === MOST_PRINTED) return;
  printed.add(warning);
  if (globalThis.process?.emitWarning) globalThis.process.emitWarning(warning, 'TrigonWarning');
  else console.warn(`Trigon: ${warning}`);
}
