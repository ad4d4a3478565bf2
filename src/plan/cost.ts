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
  /** A set of bits in a sparse universe, as so many such cells. */
  sparseSet: 8,
  /** The words of a wide universe in which a narrowed set has members. */
  packedWords: 3,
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

/** What a join over events costs. */
export const EVENT_COST = {
  /** Binding an event, finding a list with its range, and one event that a window moves past. */
  binding: 20,
  search: 60,
  step: 40,
  /** What a plan must cost for another order to be tried. */
  order: 2e7,
  /** What a plan must cost for each term that is planned in its place, and the most terms. */
  term: 8e7,
  mostTerms: 1000,
};

/** The same for a statement's joins. */
export const ROW_COST = {
  /** How much longer a join takes with lines on rows than its steps alone. */
  lines: 6,
  /** A chain of scans that costs less is taken without a look at the other way. */
  quick: 1e8,
  /** Planning and running one term of a signed sum, and what that adds for each row. */
  term: 2e6,
  termRow: 20,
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
  /** The most for one search, and for all of one count or one term of a census. */
  most: 5e8,
  mostInAll: 2e9,
};

// The next three groups were checked by moving each value both ways, by a step or a factor of 2, and
// comparing work counters: for 8 dense patterns on astro-ph, musae-github and as-caida, and for 20
// labelled queries on HPRD and yeast. No move saved more than 3% in the geometric mean. Where one
// costs a single case much more, a comment says so. The others changed little or nothing there.

/** Where the search changes its first choice. */
export const THRESHOLD = {
  /** The levels below a step from which it opens a universe. At 4, up to twice the work. */
  depthForUniverse: 3,
  /** The size of a clique from which pivots are faster than plain loops. At 5, up to 4 times the work. */
  pivots: 4,
  /** The size from which shorter rows repay a core decomposition. */
  degeneracy: 6,
  /** A later round's plan, or a split one, must cost less than this share of the best. A closer call is the samples' noise. */
  departure: 0.9,
  /** A term that costs less than this share of what its sum may is not searched again. */
  minorShare: 0.1,
  /** Where twins end the enumeration, the basis has no fewer levels, and wins this much less often. */
  twinsAdvantage: 30,
  /** On skewed data, a plan of which this share could be saved may be quadratic in a hub. Without it, up to 11 times the work. */
  quadraticShare: 0.7,
  /** A plan that keeps clear of hubs walks few more wedges than the oriented rows make. One that costs this much for each may not, and is split by hubs too. */
  quadraticPerWedge: 15,
  /** That has to be this many times cheaper, since it leaves less for a search of the other ways. */
  gainByHubs: 4,
  /** A view that costs less than this is stored, whatever reads it. Inlining has to gain so much on it. */
  view: { least: 2e6, perRow: 200, gain: 1.5 },
  /** Small graphs share plans of up to this cost. A longer run is worth a plan of its own. */
  keptCost: 20e6,
};

export const SAMPLING = {
  /**
   * A sample grows with the root of the rows, within limits: larger data pays for more care. A larger
   * one is no sure gain: twice the size drew one plan with 13 times the work.
   */
  least: 64,
  leastWithHubs: 128,
  most: 512,
  perRootOfRows: 1 / 7,
  /** When no try passes, the truth is taken to be what one of this many per binding would show. */
  unseenTries: 16,
};

/** When plans race for the first matches of a listing. These bound what that can waste. */
export const LISTING = {
  /** A limit up to which they race for all that is wanted, and the roots that they start from. */
  few: 1 << 16,
  roots: 6,
  /** The work before the matches are counted, and after. */
  shortRace: { least: 1e7, perRow: 10 },
  longRace: { least: 1e8, perRow: 500 },
  /** The shares of the best plan's cost that a count may take, and the long race. */
  countShare: 0.25,
  raceShare: 0.1,
};

/** When a labelled pattern's candidates are narrowed, and when the plan over them is trusted. */
export const NARROWING = {
  /** A smaller pattern is searched in less time than a pass over a large graph takes. */
  leastVertices: 5,
  /**
   * With few variables, or few kinds of them, universes and the basis may do better unless the run
   * is quick. With either doubled, a query took over 100 times the work.
   */
  fewVariables: 12,
  fewKinds: 6,
  quickCost: 1e6,
  /** The smallest patterns are not narrowed if a pass would read more values than this. */
  shortPass: 2e5,
  /** A round that drops fewer candidates than this share of the vertices left is the last. */
  leastGain: 1 / 64,
  /** A narrowed plan is priced by mean degrees, so hubs may make it this much dearer than it looks. */
  risk: 30,
};

/** These are chosen and not measured: they bound searches that grow exponentially, and memory. */
export const PLANNING_LIMIT = {
  /** The variables of a part whose depth is worked out, and of a core that is split by its anchor. */
  variablesForDepth: 7,
  anchors: 8,
  /** Those of a core that is split by which of them are hubs. */
  hubSplits: 6,
  /** The steps of deriving a basis, and the forbidden edges of a pattern that gets one. */
  basisSteps: 8000,
  prohibitions: 10,
  /** Past this many vertices, a pattern is refused if its best plan would run for months. */
  alwaysTried: 8,
  hopeless: 1e16,
};

/** For cliques that are counted without a look at the data. It only sizes tasks. */
export function roughCliqueCost(size: number, edges: number): number {
  return 100 * edges * 4 ** Math.min(size - 3, 5);
}
