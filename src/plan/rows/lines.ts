// What a plan does with rows and data, between and after the steps that bind its vertices. Lines
// stand in flat lists: each loop has all later lines as its body.

import type { Operation, Total } from '../../kernel/protocol.js';
import type { Datum } from '../../query/expression/datum.js';
import type { Element, Exists, Expression, Input } from '../../query/expression/expression.js';
import type { Measure } from '../../relation/rows/measures.js';
import type { ListsName } from '../../relation/rows/row-index.js';

export type Formula =
  | { kind: 'column'; measure: Measure; element: Element }
  | { kind: 'constant'; datum: Datum }
  | { kind: 'found'; exists: Exists }
  | { kind: 'operation'; operation: Operation; operands: Formula[] }
  /** A condition, what it gives if that is true, and what else. */
  | { kind: 'choice'; operands: Formula[] }
  /** The kernel cannot work it out. */
  | { kind: 'unknown' };

/** An expression, and how the kernel works it out. */
export interface Compiled {
  expression: Expression;
  formula: Formula;
}

/** One end of the range that a bound element leaves in a sorted list. */
export interface Seek {
  from: Compiled;
  offset: bigint | number;
  isUpper: boolean;
  isStrict: boolean;
}

/** Loops over a list, or only multiplies by its size. */
export interface Scan {
  kind: 'scan';
  element: Element;
  lists: ListsName;
  /** They pick the list. */
  near?: Element;
  far?: Element;
  /** Takes the other end of each row. */
  farEnd?: Element;
  seeks: Seek[];
  /** Whether a hub's tasks share out the list. */
  isSplit?: boolean;
  isCounted?: boolean;
}

/** Goes on to the next binding unless it is true. If the kernel cannot tell, the match may pass in doubt. */
export interface Check extends Compiled {
  kind: 'check';
  mayDoubt: boolean;
}

/** Goes on from each way through one of its arms. If it is optional and there is none, it goes on with nulls. */
export interface Extend {
  kind: 'extend';
  arms: Line[][];
  elements: Element[];
  isOptional: boolean;
  isCounted?: boolean;
}

/** Each thread adds up matches in a table of groups. */
export interface Gathering {
  keys: Compiled[];
  totals: (Compiled & { total: Total })[];
  /** A power of two. Further groups are emitted match by match. */
  capacity: number;
}

/** The sink. It emits whether the match is in doubt, how many it stands for, and its inputs; unless a group takes it. */
export interface Emission {
  kind: 'emit';
  inputs: Input[];
  doubts: Check[];
  gathering?: Gathering;
}

export type Line =
  | Scan
  | Check
  | Extend
  | Emission
  | { kind: 'differs'; element: Element; from: Element[] }
  /** Notes whether there is a way through one of its arms. */
  | { kind: 'search'; exists: Exists; arms: Line[][] }
  /** Goes on to the next binding if enough matches are known that are sorted before this one. */
  | { kind: 'cutoff'; keys: (Compiled & { isDescending: boolean })[] };

export interface RowJoin {
  /** The element that each variable of the steps is. */
  elements: Element[];
  /** The variables that some line reads. A branch without any is only counted. */
  open: number[];
  /** What follows the binding of each variable. The last to be bound has the sink. */
  lines: Line[][];
  sink: Emission;
}

/** The cells of an emitted match before its inputs. */
export const HEADER_CELLS = 3;
