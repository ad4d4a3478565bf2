// The last round: each vertex is told from the others, and gets the sum of what the tasks counted for it.

import { scramble } from '../../common/random.js';
import { WORD_BIT } from '../../kernel/protocol.js';
import { stacked } from '../../relation/combine.js';
import { allCells } from '../../relation/table.js';
import { tokensOfEach } from '../../relation/table-builder.js';
import { Tally } from '../../relation/tally.js';
import { WordTable } from '../../relation/words.js';
import { type Jobs, ranges } from '../../runtime/job.js';
import { endSliceIfDue, forEachIndex, indexesWhere, sortedIndexes } from '../../runtime/slices.js';
import type { Workspace } from '../../runtime/workspace.js';
import { adopt, blockFrom, type Kind } from './block.js';
import { type BlockWriter, blocksIn, readNote } from './block-file.js';
import { joinedColumn, Rows } from './count.js';
import { LOW_PLACES } from './spill.js';
import { type Grouping, type Shares, SLOTS, type SumResult, type SumTask } from './tasks.js';

/** Whoever merges the runs holds a block of each. */
const VERTICES_PER_BLOCK = 1 << 12;

interface Mentioned {
  words: WordTable;
  sides: Rows[];
  names: Rows;
}

function* mentionedIn(space: Workspace, { folder, grouping, run }: SumTask): Jobs<Mentioned> {
  const { names: files, facts } = readNote<Grouping>(folder, grouping);
  const words = new WordTable(space);
  const [left, right, names] = [1, 1, 1].map((arity) => new Rows(space, arity));
  const isSided = facts.hasSides || facts.lastOfLeft !== undefined;
  // A row of the table does not say on which side its vertex would be.
  const rowsOf: Partial<Record<Kind, Rows>> = {
    left,
    right,
    names,
    'in table': isSided ? undefined : left,
  };
  for (const block of blocksIn(folder, files, [SLOTS.run(run)])) {
    yield* adopt(words, block);
    rowsOf[block.kind]?.add(block);
    yield* endSliceIfDue();
  }
  return { words, sides: [left, right], names };
}

export function* countVertices(space: Workspace, task: SumTask): Jobs<SumResult> {
  const { words, sides } = yield* mentionedIn(space, task);
  let vertices = 0;
  for (const { table } of sides) vertices += (yield* Tally.of(space, words, [table])).distinct;
  return { vertices };
}

/** Exact sums: in floats while those are, and beside them in bigints. */
class Sums {
  private readonly floats: Float64Array;
  private readonly large = new Map<number, bigint>();

  constructor(length: number) {
    this.floats = new Float64Array(length);
  }

  add(at: number, coefficient: bigint, count: number | bigint): void {
    const term = Number(coefficient) * Number(count);
    if (Number.isSafeInteger(term) && Number.isSafeInteger(this.floats[at] + term))
      this.floats[at] += term;
    else this.large.set(at, (this.large.get(at) ?? 0n) + coefficient * BigInt(count));
  }

  at(at: number): number | bigint {
    const large = this.large.get(at);
    return large === undefined ? this.floats[at] : large + BigInt(this.floats[at]);
  }
}

/** Returns what finds a token's place among some that differ. It takes 8 bytes for each, however sparse they are. */
function* valueFinder(tokens: Uint32Array): Jobs<(token: number) => number> {
  const slots = new Uint32Array(2 * tokens.length + 1);
  const slotOf = (token: number): number => {
    let slot = (scramble(token) >>> 0) % slots.length;
    while (slots[slot] !== 0 && tokens[slots[slot] - 1] !== token) slot = (slot + 1) % slots.length;
    return slot;
  };
  yield* forEachIndex(tokens.length, (value) => {
    slots[slotOf(tokens[value])] = value + 1;
  });
  return (token) => slots[slotOf(token)] - 1;
}

/** A vertex goes by twice the value of its id, plus its side. */
export function* sumByVertex(
  writer: BlockWriter,
  space: Workspace,
  task: SumTask,
): Jobs<SumResult> {
  const { heap } = space;
  const { words, sides, names } = yield* mentionedIn(space, task);
  const all = [...sides, names].map(({ table }) => table);
  const dictionary = yield* (yield* Tally.of(space, words, [stacked(all, 1)])).rank();
  const ids = heap.cells(dictionary.tokens, dictionary.size);
  const firstMet = new Float64Array(2 * ids.length).fill(Infinity);
  for (const [side, { table, attributes }] of sides.entries()) {
    const values = allCells(heap, table);
    const [high, low] = [0, 1].map((column) => joinedColumn(attributes, column));
    yield* forEachIndex(values.length, (row) => {
      const vertex = 2 * values[row] + side;
      firstMet[vertex] = Math.min(firstMet[vertex], high[row] * LOW_PLACES + low[row]);
    });
  }

  const valueWith = yield* valueFinder(ids);
  const sums = new Sums(firstMet.length);
  for (const [name, typed] of readNote<Shares>(task.folder, task.shares as string)) {
    const coefficient = BigInt(typed);
    for (const block of blocksIn(task.folder, [name], [SLOTS.run(task.run)])) {
      yield* adopt(words, block);
      const [tokens, ownSides, counts] = block.columns;
      yield* forEachIndex(tokens.length, (row) => {
        const count = counts[row] < WORD_BIT ? counts[row] : BigInt(words.idOf(counts[row]));
        sums.add(2 * valueWith(tokens[row]) + ownSides[row], coefficient, count);
      });
    }
  }

  const shown = ids.slice();
  const displayNames = joinedColumn(names.attributes, 0);
  for (const [row, value] of allCells(heap, names.table).entries())
    shown[value] = displayNames[row];
  const vertices = yield* indexesWhere(firstMet.length, (vertex) => firstMet[vertex] < Infinity);
  const order = yield* sortedIndexes(
    vertices.length,
    (left, right) => firstMet[vertices[left]] - firstMet[vertices[right]],
  );
  // The block that is written last is read first.
  for (const range of ranges(order.length, VERTICES_PER_BLOCK).reverse()) {
    const own = order.subarray(...range).map((at) => vertices[at]);
    const columns = [
      own.map((vertex) => shown[vertex >>> 1]),
      own.map((vertex) => vertex & 1),
      yield* tokensOfEach(space, words, own.length, (at) => sums.at(own[at])),
      own.map((vertex) => firstMet[vertex] / LOW_PLACES),
      own.map((vertex) => firstMet[vertex] % LOW_PLACES),
    ];
    writer.add(
      SLOTS.rows,
      blockFrom(
        'counts',
        columns.map((cells) => ({ words, cells })),
      ),
    );
  }
  const sharesIds = vertices.some(
    (vertex, at) => vertex % 2 === 1 && vertices[at - 1] === vertex - 1,
  );
  return { vertices: vertices.length, sharesIds };
}
