const NEVER = 2 ** 30;
const NO_BITMAPS = { bitmapMinLength: NEVER };

/** Tunings that force each way to intersect. */
export const METHODS = {
  'the default mix': {},
  'SIMD merge': { ...NO_BITMAPS, without: ['marks'], skewRatio: NEVER },
  galloping: { ...NO_BITMAPS, without: ['marks'], skewRatio: 0 },
  marks: { ...NO_BITMAPS, skewRatio: NEVER },
  'bitmap rows': { bitmapMinLength: 1, bitmapSpread: NEVER, without: ['marks'] },
  'marks against bitmap rows': { bitmapMinLength: 1, bitmapSpread: NEVER, skewRatio: NEVER },
  'marks beside galloping': { bitmapMinLength: 6, skewRatio: 1 },
};

/** Tunings under which a small graph has hubs, and its universes have bits, lists or no room. */
export const UNIVERSES = [
  {},
  { largestForBits: 1 },
  { largestForBits: 3, hubSkew: 0.5 },
  { largestForBits: 5, hubSkew: 1 },
  { fringeBytes: 64, hubSkew: 0.5 },
  { largestForBits: 2, rowsForCopies: 8 },
  { fringeBytes: 8, rowsForCopies: 8 },
];

/** Makes small inputs take the paths of large ones. */
export const MINIATURE = {
  windowBytes: 256,
  narrowWindowBytes: 40,
  longTextBytes: 1000,
  windowBytesPerThread: 70,
  pieceBytes: 24,
  cellsPerCall: 16,
  valuesPerTask: 1,
  plainBindings: 8,
  bandBytes: 40,
  bandWorth: 0,
  rowsPerBatch: 5,
};

export const EAGER_WORKERS = { recruitAfterMs: 0 };

/** Collects what the workspace's workers send from here on. */
export function watchWorkers({ workers }) {
  const deliveries = [];
  const openJob = workers.openJob.bind(workers);
  workers.openJob = (listener) =>
    openJob({
      onFailure: (error) => listener.onFailure(error),
      onDelivery(delivery) {
        deliveries.push(delivery);
        listener.onDelivery(delivery);
      },
    });
  return deliveries;
}
