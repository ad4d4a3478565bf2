// The cost model. Costs are nanoseconds on one thread of the machine in docs/performance.md; only
// their ratios matter. They were set by timing each pass of censuses and of dense patterns beside its
// estimate, on graphs of co-authors, of friends and with hubs. Most passes lie within a factor of 2.

/** What the machine's operations cost. */
export const COST = {
  /** One round of an interpreted loop, and each branch that it runs. */
  binding: 10,
  branch: 12,
  /** Starting on two lists, and each value read: to count the common ones, and to keep them. */
  intersection: 30,
  probe: 1,
  keptProbe: 1.6,
  copy: 2,
  /** One instruction on bit sets, each of its words, and each member turned into a value. */
  bitOperation: 7,
  word: 0.8,
  decode: 1.5,
  /** One cell of a vector: from a row as a list, from a row of bits, and from an array. */
  listCell: 7,
  bitCell: 1.5,
  lookUp: 1.2,
  /** Finding the rows of bits that a small set reaches, as so many such cells. */
  reachedRows: 8,
  /** An edge's count, for values in order and for values in none. */
  edgeLookUp: 14,
  edgeSearch: 30,
  scatter: 2.5,
  credit: 2,
  edgeCredit: 18,
  /** Opening a universe, each of its members, and each edge within it or to its fringe. */
  universe: 120,
  member: 15,
  innerEdge: 2,
  fringeEdge: 3.5,
  fringeValue: 10,
  /** One clique of up to three vertices, on the way to the pivots. */
  cliqueNode: 3,
  /** A table's cell is paid for twice: to bring its memory in, and to fill it. */
  tableValue: 20,
  memo: 15,
  hash: 90,
  seen: 20,
  /** Putting one cell into a trie. */
  sort: 30,
  /** Assembling a plan and handing out its tasks. */
  pass: 5e5,
};

/** How much longer a clique takes when all its vertices, or all its edges, are credited. */
export const CLIQUE_CREDIT_FACTOR = { vertex: 2, edge: 4 };

/** How much of a row is left once it is cut down to a hub's universe. */
export const RESTRICTED_SHARE = 0.4;

/** What one term of a census pays of a table, or of its root's universe, which others use too. */
export const CENSUS_SHARE = 0.35;

/** The same for a term of one pattern's basis. */
export const SUM_SHARE = 0.6;

/** What planning costs, while its code is still cold, and how much of it a run may pay for. */
export const PLANNING_COST = {
  node: 60e3,
  /** One binding of a sample, extended by one variable. */
  binding: 1000,
  query: 300e3,
  /** One variable of one order that is tried on narrowed candidates. */
  arranging: 100,
  /** The share of a run that such trials may take, and the most. */
  arrangingShare: 0.15,
  mostArranging: 1e8,
  basisStep: 60e3,
  /** A whole basis, for each pair of a pattern's vertices without an edge. */
  basis: 15e6,
  /** What any search may spend, and what it may on skewed data. */
  least: 200e3,
  forSkew: 15e6,
  /** The share that it earns of what a run costs beyond this much for each row. */
  floorPerRow: 100,
  share: 0.06,
  skewedShare: 0.15,
  /** The most for one search, and for all before the event loop gets a turn. */
  most: 5e8,
  mostAtOnce: 2e9,
};

/** For cliques that are counted without a look at the data. It only sizes tasks. */
export function roughCliqueCost(size: number, edges: number): number {
  return 100 * edges * 4 ** Math.min(size - 3, 5);
}
