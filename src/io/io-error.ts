import { TrigonError } from '../errors.js';

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file or directory',
  ENOTDIR: 'no such file or directory',
  EISDIR: 'is a directory, not a file',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  ENOSPC: 'no space left on the disk',
  EROFS: 'the file system is read-only',
};

/** Puts a failure of the system in plain words. */
export function ioError(file: string, cause: unknown): TrigonError {
  if (cause instanceof TrigonError) return cause;
  const { code, message } = cause as NodeJS.ErrnoException;
  return new TrigonError('IO', CAUSES[code ?? ''] ?? message, { file, cause });
}

/** What a library has thrown, fit for one line. */
export function reasonOf(error: unknown): string {
  return String((error as Error)?.message ?? error)
    .split('\n')[0]
    .replace(/\p{Cc}/gu, '?')
    .slice(0, 120);
}

export function attempt<Result>(file: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw ioError(file, error);
  }
}
