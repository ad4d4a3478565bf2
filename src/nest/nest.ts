// A loop nest is the program of one pass: plain data that holds no address. A plan is lowered to it
// plainly, rewrites make it fast, `explain` prints it, and the engine encodes it line by line.

import { type Access, type Branch, EDGE_ROWS, givenRowsOf, type Weight } from '../plan/plan.js';
import type { Line } from '../plan/rows/lines.js';
import type { Element } from '../query/expression/expression.js';
import type { EventLine } from './events.js';
import type {
  Cut,
  Filter,
  RankBound,
  Rows,
  ScatterTable,
  Universe,
  ValueSet,
  Variable,
} from './sets.js';

/** An array of counts. All but a scattered one have been filled by an earlier pass. */
export type CountTable =
  | { kind: 'weight'; weight: Weight; isReversed: boolean }
  | { kind: 'branch'; branch: Branch; exists: boolean }
  | ScatterTable;

/** A count that a loop or a `let` has computed. It is known by its identity. */
export interface Name {
  kind: 'name';
}

/** The count of a vertex, or of the edge `from` another. */
export interface Entry {
  kind: 'entry';
  table: CountTable;
  at: Variable;
  from?: Variable;
}

/** What its body adds up; or if it stops at any, 1 once that is not 0. */
export interface Sum {
  kind: 'sum';
  body: Statement[];
  stopsAtAny: boolean;
}

export interface Power {
  power: number;
  /** Whether each factor is one less than the one before. */
  isFalling: boolean;
}

/** The part of a variable's row that lies within some bounds. */
export interface Along {
  rows: Rows;
  from: Variable;
  bounds: RankBound[];
}

/** Over a variable's values, the sum of the raised |its row ∩ set|. All are bits of one universe. */
export interface BitSum extends Power {
  kind: 'bitSum';
  variable: Variable;
  values: ValueSet;
  rows: Cut;
  set: ValueSet;
}

export interface Cliques {
  kind: 'cliques';
  size: number;
  set: ValueSet;
  rows: Cut;
  /** Whether the tasks of a hub share them out. */
  isShared: boolean;
  /** Tallies those of each size from this one on, and gives no count. */
  tallyFrom?: number;
  /** Credits their vertices; or with a variable, their edges and those from its value to them. */
  credit?: { from?: Variable };
}

export type Count =
  | Name
  | Entry
  | Sum
  | BitSum
  | Cliques
  | { kind: 'constant'; value: bigint }
  | { kind: 'size'; set: ValueSet }
  /** The size of an intersection or a difference, which is not written out. */
  | { kind: 'overlap'; set: ValueSet; other: ValueSet; isApart: boolean }
  /** The ways to pick some other values of a variable's loop, in order. */
  | { kind: 'others'; variable: Variable; picks: number }
  | { kind: 'product'; factors: Count[] }
  | ({ kind: 'raised'; base: Count } & Power)
  /** It is computed once for each value of the key, until the scope's loop moves on. */
  | { kind: 'cached'; count: Count; key: Variable[]; scope: Variable }
  // The next three are only found for all values of the loop that binds `from` at once.
  | { kind: 'rowCount'; rows: Rows; from: Variable; set: ValueSet }
  | { kind: 'rowSum'; along: Along; entries: Entry[] }
  /** Each value puts these filters on the two sets of a sum. */
  | { kind: 'bitLevels'; sum: BitSum; valuesBy: Filter[]; setBy: Filter[] };

/** Runs its body for each value whose factors are all other than 0. */
export interface For {
  kind: 'for';
  variable: Variable;
  set: ValueSet;
  /** It is skipped if it has fewer values. */
  atLeast: number;
  /** A task takes its range of the roots, or its part of what lies under a hub. */
  share?: 'roots' | 'part';
  /** Runs before the first value. */
  scatters: Scatter[];
  /** The factors that one instruction finds for all values, and those found value by value. */
  atOnce: Count[];
  factors: Count[];
  product: Name;
  /**
   * In bulk, each sink of the body is one instruction for all values. At random, it binds just one.
   * If drawn, it binds those from which random walks start. As levels, it is one instruction with the
   * loop in bulk that is its body.
   */
  mode: 'each' | 'bulk' | 'levels' | 'random' | 'drawn';
  body: Statement[];
}

/** Fills a table, unless it is current. */
export interface Scatter {
  kind: 'scatter';
  table: ScatterTable;
  body: Statement[];
}

/** One way to run what lies in a universe. The last may do without. */
export interface Variant {
  universe?: Universe;
  /** Each comes after its source. */
  cuts: Cut[];
  body: Statement[];
}

/** Runs the first variant that the members fit, or goes on to the next value if they are too few. */
export interface Open {
  kind: 'open';
  members: ValueSet;
  atLeast: number;
  /** Whether it does without a universe unless there is a random walk for each member. */
  isForWalks?: boolean;
  variants: Variant[];
}

/** One of several plans under a shared loop. Its sinks are its own. */
export interface Guest {
  kind: 'guest';
  index: number;
  root: Variable;
  range?: [from: number, to: number];
  /** Whether a hub's tasks share out its work. If not, one of them does it all. */
  isSplit: boolean;
  body: Statement[];
}

/** Where the bindings end up. */
export type Sink =
  /** Adds to the innermost sum. */
  | { kind: 'add'; count: Count }
  /** Adds to the table that the pass fills. */
  | { kind: 'store'; at: Variable; count: Count }
  /** Adds to the count of a vertex, or of the edge `from` another. */
  | { kind: 'credit'; at: Variable; from?: Variable; isReversed: boolean; count: Count }
  | { kind: 'send'; table: ScatterTable; at: Variable; count: Count }
  | { kind: 'sendAlong'; table: ScatterTable; along: Along; count: Count }
  | { kind: 'emit'; variables: Variable[] }
  /** Ends a random walk, which stands for each value of the set. */
  | { kind: 'arrive'; set: ValueSet };

/** Runs its sinks for each way through its lines. If the last of those counts, the count has this name. */
export interface EventChain {
  kind: 'events';
  lines: EventLine[];
  name: Name;
  sinks: Sink[];
}

/** Runs its body for each way through its lines. By then the binding stands for `name` matches, and before for `times`. */
export interface RowLines {
  kind: 'rows';
  lines: Line[];
  /** The elements that the loops around it have bound. */
  variables: Map<Element, Variable>;
  times: Count;
  name: Name;
  body: Statement[];
}

export type Statement =
  | For
  | EventChain
  | RowLines
  | Scatter
  | Open
  | Guest
  | Sink
  /** Goes on to the next value if the count is 0. */
  | { kind: 'let'; name: Name; count: Count }
  /** Forgets what has been seen in a scope that no loop binds. */
  | { kind: 'forget'; scope: Variable }
  /** Goes on to the next value if the key has had these values before. */
  | { kind: 'skipSeen'; key: Variable[]; scope: Variable }
  /** Runs its body once for each random walk from the root. */
  | { kind: 'walks'; body: Statement[] };

/** The sum is the result of a task. */
export type Nest = Sum;

export const ONE: Count = { kind: 'constant', value: 1n };

export const newName = (): Name => ({ kind: 'name' });

export const add = (count: Count): Statement => ({ kind: 'add', count });

/** The rows by whose positions the count of an edge is found. */
export const rowsBehind = ({ table }: Entry): Access =>
  table.kind === 'weight' ? givenRowsOf(table.weight.table, table.isReversed) : EDGE_ROWS;

export function productOf(all: Count[]): Count {
  const factors = all.flatMap((count) =>
    count.kind === 'product' ? count.factors : count === ONE ? [] : [count],
  );
  return factors.length > 1 ? { kind: 'product', factors } : (factors[0] ?? ONE);
}

export function raised(base: Count, power: number, isFalling = false): Count {
  return power > 1 ? { kind: 'raised', base, power, isFalling } : base;
}

export function sumOf(body: Statement[], stopsAtAny = false): Count {
  const [first] = body;
  if (body.length === 1 && first.kind === 'add' && !stopsAtAny) return first.count;
  return { kind: 'sum', body, stopsAtAny };
}

/** A loop without factors. */
export function loopOver(variable: Variable, set: ValueSet, body: Statement[]): For {
  return {
    kind: 'for',
    variable,
    set,
    atLeast: 1,
    scatters: [],
    atOnce: [],
    factors: [],
    product: newName(),
    mode: 'each',
    body,
  };
}
