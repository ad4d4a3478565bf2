export { MAX_VARIABLES as MOST_NODES } from '../query/hypergraph.js';

export const MOST_CHARACTERS = 100_000;
export const MOST_RELATIONSHIPS = 64;
export const MOST_CLAUSES = 64;

/** Brackets within brackets, and operators on the results of operators. */
export const MOST_NESTING = 64;
export const MOST_DEPTH = 256;

/** In one expression, with each name of a WITH written out. */
export const MOST_PARTS = 20_000;

/** The ways to choose the lengths that vary. */
export const MOST_ARMS = 256;
