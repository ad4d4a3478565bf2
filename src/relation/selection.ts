// Finds the edges or vertices that meet some conditions. A column's distinct words are compared
// once each, by the kernel that also filters rows for `where`.

import { compareCell, unclearDate } from '../common/values.js';
import { excerpt, TrigonError } from '../errors.js';
import { Outcome, WORD_BIT } from '../kernel/protocol.js';
import { Arena } from '../runtime/arena.js';
import { inParallel, type Jobs, ranges } from '../runtime/job.js';
import { inSlices } from '../runtime/slices.js';
import type { Workspace } from '../runtime/workspace.js';
import {
  type AttributeColumn,
  findAttribute,
  type Unit,
  unknownAttribute,
  wordsForColumn,
} from './attributes.js';
import { type AttributeCondition, isEquality } from './conditions.js';
import type { EdgeRelation, Lines } from './edge-relation.js';
import { testCells } from './kernel-test.js';
import { SIDES } from './sides.js';
import { CELLS_FOR_SLIPS, type Findings } from './slips.js';
import { tokensOf } from './table-builder.js';

/** Every vertex has the first, and those of a bipartite graph the second. */
export const ID = 'id';
const SIDE = 'side';

const WORDS_PER_CALL = 1 << 16;

/** Whole numbers under this are compared once each, as words are. */
const SMALL_NUMBERS = 1 << 16;
const UNKNOWN = 255;

export interface Selection {
  /** 1 for each row of edges, or each vertex, that meets all conditions. */
  isMet: Uint8Array;
  /** The same as a list, if it has been found as one. */
  met?: number[];
  count: number;
  /** The rows that fail a condition for want of a number or a date. */
  incomparable: number;
  /** For each condition, the outcomes that its column has had. */
  outcomes: number[];
}

/** The name by which the graph knows an attribute. */
export function attributeName(graph: EdgeRelation, unit: Unit, typed: string): string {
  const table = graph.attributes[unit];
  const own = unit === 'edge' ? [] : graph.sides ? [ID, SIDE] : [ID];
  if (unit === 'vertex' && typed === ID) return ID;
  const name = findAttribute(table, typed) ?? own.find((each) => each === typed.toLowerCase());
  if (name === undefined) throw unknownAttribute(unit, typed, [...own, ...table.names]);
  return name;
}

const sideColumns = new WeakMap<Uint8Array, AttributeColumn>();

/** Made once for a graph, since its words stay in the heap. */
function columnOfSides(space: Workspace, sides: Uint8Array): AttributeColumn {
  if (!sideColumns.has(sides)) {
    const words = wordsForColumn(space);
    const tokens = tokensOf(space, words, SIDES);
    sideColumns.set(sides, { words, cells: new Uint32Array(sides).map((side) => tokens[side]) });
  }
  return sideColumns.get(sides) as AttributeColumn;
}

export function columnOf(graph: EdgeRelation, unit: Unit, typed: string): AttributeColumn {
  const { space, dictionary } = graph.database;
  const name = attributeName(graph, unit, typed);
  if (unit === 'vertex' && name === ID)
    return { words: dictionary.words, cells: space.heap.cells(dictionary.tokens, dictionary.size) };
  const { names, columns } = graph.attributes[unit];
  const column = columns.get(name);
  if (column) return column;
  if (names.includes(name)) {
    const message = `the attribute ${excerpt(name)} was not kept; name it in ${unit}Attributes when reading the graph`;
    throw new TrigonError('BAD_ARGUMENT', message);
  }
  return columnOfSides(space, graph.sides as Uint8Array);
}

/** The rows that the attributes of edges belong to. */
export function* rowsOf({ attributes, lines }: EdgeRelation): Jobs<Lines> {
  return attributes.edge.rows ?? (yield* lines());
}

function* compareWords(
  { heap }: Workspace,
  { words }: AttributeColumn,
  condition: AttributeCondition,
): Jobs<Uint8Array> {
  const arena = new Arena(heap);
  try {
    const test = arena.allocateCells(testCells(arena, condition));
    const outcomes = arena.allocate(words.size);
    yield* inParallel(
      'compareWords',
      ranges(words.size, WORDS_PER_CALL).map((range) => [
        ...range,
        words.addresses,
        test,
        outcomes,
      ]),
    );
    return heap.bytes(outcomes, words.size).slice();
  } finally {
    arena.free();
  }
}

/** Returns the function that tells how a cell compares with the condition's value. */
function comparer(ofWords: Uint8Array, condition: AttributeCondition): (token: number) => Outcome {
  const { value } = condition;
  if ('text' in value && isEquality(condition)) {
    // At most one number is spelled like the text, and it does not matter how the others differ.
    const same = String(Number(value.text)) === value.text ? Number(value.text) : NaN;
    return (token) => {
      if (token >= WORD_BIT) return ofWords[token - WORD_BIT];
      return token === same ? Outcome.Equal : Outcome.Greater;
    };
  }
  const ofSmall = new Uint8Array(SMALL_NUMBERS).fill(UNKNOWN);
  const number = value.kind === 'number' ? Number(value.number) : NaN;
  return (token) => {
    if (token >= WORD_BIT) return ofWords[token - WORD_BIT];
    if (token < SMALL_NUMBERS) {
      if (ofSmall[token] === UNKNOWN) ofSmall[token] = compareCell(String(token), value);
      return ofSmall[token];
    }
    if (token < number) return Outcome.Less;
    return token > number ? Outcome.Greater : compareCell(String(token), value);
  };
}

/** Returns all outcomes that the rows have had. */
function* ruleOut(
  isMet: Uint8Array,
  isIncomparable: Uint8Array,
  cells: Uint32Array,
  compare: (token: number) => Outcome,
  outcomes: number,
): Jobs<number> {
  let found = 0;
  yield* inSlices(cells.length, (from, to) => {
    for (let row = from; row < to; row++) {
      const outcome = compare(cells[row]);
      found |= outcome;
      if ((outcome & outcomes) === 0) isMet[row] = 0;
      if (outcome === Outcome.Incomparable) isIncomparable[row] = 1;
    }
  });
  return found;
}

function ones(flags: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < flags.length; at++) count += flags[at];
  return count;
}

export function placesOf(cells: Uint8Array, wanted: number): number[] {
  const places: number[] = [];
  for (let at = cells.indexOf(wanted); at >= 0; at = cells.indexOf(wanted, at + 1)) places.push(at);
  return places;
}

/** An id is one number or a word or two, so a search for those tokens spares a look at each vertex. */
function* selectById(
  graph: EdgeRelation,
  condition: AttributeCondition,
  id: string,
): Jobs<Selection> {
  const column = columnOf(graph, 'vertex', ID);
  const words = placesOf(
    yield* compareWords(graph.database.space, column, condition),
    Outcome.Equal,
  );
  const number = /^(0|[1-9]\d{0,8})$/.test(id) ? [Number(id)] : [];
  const tokens = [...number, ...words.map((word) => WORD_BIT + word)];
  const { dictionary } = graph.database;
  const met = tokens.flatMap((token) => dictionary.findValue(token) ?? []).sort((a, b) => a - b);
  let isMet: Uint8Array | undefined;
  const outcomes = [(met.length > 0 ? Outcome.Equal : 0) | Outcome.Greater];
  return {
    // A pin needs only the list, and this takes longer than the count around it.
    get isMet() {
      isMet ??= new Uint8Array(dictionary.size);
      for (const vertex of met) isMet[vertex] = 1;
      return isMet;
    },
    met,
    count: met.length,
    incomparable: 0,
    outcomes,
  };
}

export function* select(
  graph: EdgeRelation,
  unit: Unit,
  conditions: readonly AttributeCondition[],
): Jobs<Selection> {
  const [{ attribute, outcomes: wanted, value }] = conditions;
  const isById = unit === 'vertex' && conditions.length === 1 && attribute === ID;
  if (isById && wanted === Outcome.Equal && 'text' in value)
    return yield* selectById(graph, conditions[0], value.text);

  const columns = conditions.map(({ attribute }) => columnOf(graph, unit, attribute));
  const isMet = new Uint8Array(columns[0].cells.length).fill(1);
  const isIncomparable = new Uint8Array(isMet.length);
  const outcomes: number[] = [];
  for (const [at, condition] of conditions.entries()) {
    const { words, cells } = columns[at];
    const compare = comparer(
      yield* compareWords(graph.database.space, columns[at], condition),
      condition,
    );
    outcomes.push(yield* ruleOut(isMet, isIncomparable, cells, compare, condition.outcomes));
    if (outcomes[at] & Outcome.UnclearDate) {
      const token = cells.find((each) => compare(each) === Outcome.UnclearDate) as number;
      const cell = `${excerpt(words.idOf(token))} in ${condition.attribute}`;
      throw new TrigonError('BAD_DATA', unclearDate(cell));
    }
  }
  return { isMet, count: ones(isMet), incomparable: ones(isIncomparable), outcomes };
}

/** What slips in a condition are told by. `outcomes` are those that its column has had. */
export function findingsFor(
  graph: EdgeRelation,
  unit: Unit,
  { attribute }: AttributeCondition,
  outcomes: number,
): Findings {
  const { words, cells } = columnOf(graph, unit, attribute);
  const tokens = new Set(cells.subarray(0, CELLS_FOR_SLIPS));
  for (let word = 0; word < Math.min(words.size, CELLS_FOR_SLIPS); word++)
    tokens.add(WORD_BIT + word);
  return {
    noun: unit,
    cells: Array.from(tokens, (token) => words.idOf(token)),
    hasValue: (outcomes & Outcome.Equal) !== 0,
    names: graph.attributes[unit].names,
  };
}

/** The rows that have a flag. */
export function linesWhere(
  { heap, kernel }: Workspace,
  { edges, undirected }: Lines,
  flags: Uint8Array,
): Lines {
  let row = 0;
  const segments = edges.segments.map(({ address: pairs, rows }) => {
    const address = heap.allocate(8 * rows);
    const own = heap.allocate(rows);
    heap.bytes(own, rows).set(flags.subarray(row, row + rows));
    row += rows;
    const kept = kernel.copyFlaggedPairs(pairs, rows, own, address);
    heap.free(own);
    return { address, rows: kept };
  });
  const mutual = new Set(undirected);
  return {
    edges: { arity: 2, segments },
    undirected: segments.filter((_, at) => mutual.has(edges.segments[at])),
  };
}
