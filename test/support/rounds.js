/** TRIGON_THOROUGH asks for the long run: all rounds of each property, and the slow cases. */
export const THOROUGH = Boolean(process.env.TRIGON_THOROUGH);

const QUICK_SHARE = 1 / 10;

/** The settings of a property that takes `most` rounds in the long run. */
export const rounds = (most) => ({ numRuns: THOROUGH ? most : Math.ceil(most * QUICK_SHARE) });
