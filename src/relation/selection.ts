// Finds the edges or vertices that meet some conditions. A column's distinct words are compared
// once each, by the kernel that also filters rows for `where`.

import { excerpt, TrigonError } from '../errors.js';
import { Outcome, WORD_BIT } from '../kernel/protocol.js';
import { Arena } from '../runtime/arena.js';
import { inParallel, ranges, type Steps } from '../runtime/job.js';
import type { Workspace } from '../runtime/workspace.js';
import {
  type AttributeColumn,
  findAttribute,
  type Unit,
  unknownAttribute,
  wordsForColumn,
} from './attributes.js';
import { type AttributeCondition, compareCell, testCells } from './conditions.js';
import type { EdgeRelation, Lines } from './edge-relation.js';
import { SIDES } from './sides.js';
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
  count: number;
  /** The rows that fail a condition for want of a number. */
  notNumbers: number;
  /** The conditions that nothing meets, even when each is taken alone. */
  unmet: AttributeCondition[];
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
  const words = wordsForColumn(space);
  const sides = tokensOf(space, words, SIDES);
  return { words, cells: Uint32Array.from(graph.sides as Uint8Array, (side) => sides[side]) };
}

/** The rows that the attributes of edges belong to. */
export const rowsOf = ({ attributes, lines }: EdgeRelation): Lines =>
  attributes.edge.rows ?? lines();

function* compareWords(
  { heap }: Workspace,
  { words }: AttributeColumn,
  condition: AttributeCondition,
): Steps<Uint8Array> {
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
  const ofSmall = new Uint8Array(SMALL_NUMBERS).fill(UNKNOWN);
  const value = condition.isNumber ? Number(condition.value) : NaN;
  return (token) => {
    if (token >= WORD_BIT) return ofWords[token - WORD_BIT];
    if (token < SMALL_NUMBERS) {
      if (ofSmall[token] === UNKNOWN) ofSmall[token] = compareCell(String(token), condition);
      return ofSmall[token];
    }
    if (token < value) return Outcome.Less;
    return token > value ? Outcome.Greater : compareCell(String(token), condition);
  };
}

/** Returns whether any row meets the condition. */
function narrow(
  isMet: Uint8Array,
  lacksNumber: Uint8Array,
  cells: Uint32Array,
  compare: (token: number) => Outcome,
  outcomes: number,
): boolean {
  let any = 0;
  for (let row = 0; row < cells.length; row++) {
    const outcome = compare(cells[row]);
    any |= outcome & outcomes;
    if ((outcome & outcomes) === 0) isMet[row] = 0;
    if (outcome === Outcome.NotNumber) lacksNumber[row] = 1;
  }
  return any !== 0;
}

function ones(flags: Uint8Array): number {
  let count = 0;
  for (let at = 0; at < flags.length; at++) count += flags[at];
  return count;
}

export function* select(
  graph: EdgeRelation,
  unit: Unit,
  conditions: readonly AttributeCondition[],
): Steps<Selection> {
  const columns = conditions.map(({ attribute }) => columnOf(graph, unit, attribute));
  const isMet = new Uint8Array(columns[0].cells.length).fill(1);
  const lacksNumber = new Uint8Array(isMet.length);
  const unmet: AttributeCondition[] = [];
  for (const [at, condition] of conditions.entries()) {
    const ofWords = yield* compareWords(graph.database.space, columns[at], condition);
    const compare = comparer(ofWords, condition);
    if (!narrow(isMet, lacksNumber, columns[at].cells, compare, condition.outcomes))
      unmet.push(condition);
  }
  return { isMet, count: ones(isMet), notNumbers: ones(lacksNumber), unmet };
}

/** The rows that have a flag. */
export function linesWhere(
  { heap, kernel }: Workspace,
  { edges, undirected }: Lines,
  flags: Uint8Array,
): Lines {
  let row = 0;
  const segments = edges.segments.map(({ address: pairs, rows }) => {
    const [address, own] = [heap.allocate(8 * rows), heap.allocate(rows)];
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
