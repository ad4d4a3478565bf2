/** The stable kinds of failure. */
export type ErrorCode =
  | 'BAD_ARGUMENT'
  | 'BAD_PATTERN'
  | 'BAD_QUERY'
  | 'BAD_DATA'
  | 'IO'
  | 'LIMIT'
  | 'ABORTED'
  | 'WORKER_FAILED';

/** Where a fault lies, and what lay behind it. */
export interface ErrorDetails {
  file?: string;
  line?: number;
  cause?: unknown;
}

/** The one class of error that Trigon throws. Its message starts with `file:line:` if known. */
export class TrigonError extends Error {
  override readonly name = 'TrigonError';
  readonly code: ErrorCode;
  readonly file: string | undefined;
  /** Counted from 1. */
  readonly line: number | undefined;

  constructor(code: ErrorCode, message: string, { file, line, cause }: ErrorDetails = {}) {
    const place = line === undefined ? file : `${file}:${line}`;
    super(file === undefined ? message : `${place}: ${message}`, cause ? { cause } : undefined);
    this.code = code;
    this.file = file;
    this.line = line;
  }
}

/** @internal */
export const abortion = (signal: AbortSignal): TrigonError =>
  new TrigonError('ABORTED', 'aborted', { cause: signal.reason });

/** @internal */
export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw abortion(signal);
}

/** @internal */
export function checkInteger(name: string, value: number, least: number, most: number): void {
  if (Number.isInteger(value) && value >= least && value <= most) return;
  const range = most >= Number.MAX_SAFE_INTEGER ? `${least} or more` : `from ${least} to ${most}`;
  throw new TrigonError('BAD_ARGUMENT', `${name} must be a whole number, ${range}`);
}

/** @internal A user's text as it may stand in a one-line message. */
export function excerpt(text: string): string {
  const quoted = JSON.stringify(text.length > 60 ? `${text.slice(0, 57)}...` : text);
  return quoted.replace(/[\u007f-\u009f]/g, '?');
}

/** @internal The limit that counting in parts can get around. */
export class OutOfMemory extends TrigonError {
  constructor(message: string, details?: ErrorDetails) {
    super('LIMIT', message, details);
  }
}
