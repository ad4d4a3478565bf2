// How the command ends when it is told to. Work yields to the event loop often, so a handler is soon heard.

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };

const exitOn = (signal: keyof typeof EXIT_CODES): never => process.exit(EXIT_CODES[signal]);

export function exitOnSignals(): void {
  for (const signal in EXIT_CODES) process.on(signal, exitOn);
}

let cleanUps = 0;

/** Returns the function that takes it back. */
export function cleanUpAtExit(cleanUp: () => void): () => void {
  process.once('exit', cleanUp);
  cleanUps++;
  return () => {
    process.off('exit', cleanUp);
    cleanUps--;
  };
}

export const needsCleanUp = (): boolean => cleanUps > 0;

/** For work that holds the event loop. The system then ends the process at once, and shells report the same codes. */
export async function withoutSignalHandlers<Result>(work: () => Promise<Result>): Promise<Result> {
  for (const signal in EXIT_CODES) process.off(signal, exitOn);
  try {
    return await work();
  } finally {
    exitOnSignals();
  }
}
