import { WORD_BIT } from '../kernel/protocol.js';
import { inOrder, inParallel, type Jobs, ranges, sum } from '../runtime/job.js';
import type { Workspace } from '../runtime/workspace.js';
import { Dictionary } from './dictionary.js';
import { rowCount, type Table } from './table.js';
import { HashSlots, type WordTable } from './words.js';

/** The kernel sorts degrees into this many classes. */
const DEGREE_CLASSES = 31 * 256 + 1;

/** The address and number of the tokens in each segment. */
function tokenRuns(tables: readonly Table[]): [address: number, count: number][] {
  return tables.flatMap(({ arity, segments }) =>
    segments.map(({ address, rows }): [number, number] => [address, rows * arity]),
  );
}

/** How often each id occurs in some tables. Memory follows the input, never the largest id. */
export class Tally {
  distinct = 0;
  readonly wordCount: number;
  /** The address of each word's count. */
  readonly wordCells: number;
  /** An array indexed by number, or slots where the numbers are sparse. */
  private readonly numbers: number | HashSlots;

  static *of(space: Workspace, words: WordTable, tables: readonly Table[]): Jobs<Tally> {
    const largest = yield* inParallel('largestNumber', tokenRuns(tables));
    const largestNumber = largest.reduce((most, next) => Math.max(most, next), -1);
    const tally = new Tally(space, words, tables, largestNumber);
    yield* tally.countTokens();
    return tally;
  }

  private constructor(
    private readonly space: Workspace,
    readonly words: WordTable,
    private readonly tables: readonly Table[],
    /** -1 if every id is a word. */
    readonly largestNumber: number,
  ) {
    const { heap, tuning } = space;
    const isDense = largestNumber < sum(tables.map(rowCount)) + tuning.denseNumberSlack;
    this.numbers = isDense ? heap.allocateZeroed(4 * (largestNumber + 1)) : new HashSlots(space);
    this.wordCount = words.size;
    this.wordCells = heap.allocateZeroed(4 * this.wordCount);
  }

  get hasWords(): boolean {
    return this.wordCount > 0;
  }

  hasNumber(number: number): boolean {
    if (number > this.largestNumber) return false;
    const cell = this.space.kernel.cellOf(number, ...this.cellArrays) >>> 0;
    return this.space.heap.cells(cell, 1)[0] > 0;
  }

  hasWord(text: string): boolean {
    const index = this.words.indexOf(text);
    return index >= 0 && this.space.heap.cells(this.wordCells, this.wordCount)[index] > 0;
  }

  /** Rewrites the tables from tokens to values, ranked by falling degree. Ends the tally. */
  *rank(): Jobs<Dictionary> {
    const { heap, kernel } = this.space;
    const tokens = heap.allocate(4 * this.distinct);
    // No degree exceeds the number of tokens, so the classes before that one's take no room.
    const first = kernel.classOf(
      Math.max(1, sum(tokenRuns(this.tables).map(([, count]) => count))),
    );
    const sizes = heap.allocateZeroed(4 * (DEGREE_CLASSES - first));
    const classes = sizes - 4 * first;
    const runs = this.cellRuns();
    yield* inOrder(
      'countDegreeClasses',
      runs.map(({ cells, from, to, stride }) => [cells, from, to, stride, classes]),
    );
    kernel.startClasses(sizes, DEGREE_CLASSES - first);
    yield* inOrder(
      'assignRanks',
      runs.map((run) => [run.cells, run.from, run.to, run.stride, run.firstToken, classes, tokens]),
    );
    yield* inParallel(
      'replaceByRanks',
      tokenRuns(this.tables).map((run) => [...run, ...this.cellArrays]),
      { phase: 'index' },
    );
    heap.free(sizes);
    this.free();
    return new Dictionary(this.space, this.words, tokens, this.distinct);
  }

  free(): void {
    this.space.heap.free(this.cellArrays[0]);
    this.space.heap.free(this.wordCells);
  }

  get cellArrays(): [numbers: number, slotMask: number, words: number] {
    const { numbers, wordCells } = this;
    return typeof numbers === 'number'
      ? [numbers, 0, wordCells]
      : [numbers.address, numbers.mask, wordCells];
  }

  private *countTokens(): Jobs<void> {
    for (const [address, count] of tokenRuns(this.tables)) {
      if (typeof this.numbers !== 'number') yield* this.numbers.reserve(this.distinct + count);
      this.distinct += yield* inOrder('tallyTokens', [[address, count, ...this.cellArrays]]);
    }
  }

  private cellRuns(): CellRun[] {
    const { numbers } = this;
    const cut = (cells: number, count: number, stride: number, firstToken: number): CellRun[] =>
      ranges(count, this.space.tuning.cellsPerCall).map(([from, to]) => ({
        cells,
        from,
        to,
        stride,
        firstToken,
      }));
    return [
      ...(typeof numbers === 'number'
        ? cut(numbers, this.largestNumber + 1, 1, 0)
        : cut(numbers.address + 4, numbers.count, 2, 0)),
      ...cut(this.wordCells, this.wordCount, 1, WORD_BIT),
    ];
  }
}

interface CellRun {
  cells: number;
  from: number;
  to: number;
  stride: number;
  firstToken: number;
}
