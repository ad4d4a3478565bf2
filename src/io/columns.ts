// Finds the two columns of a table that hold an edge's ends: by their names, or else by their
// values. The first two are the usual ones, and it takes evidence to leave them.

import { option } from '../common/option-names.js';
import { suggestion } from '../common/suggest.js';
import { type ErrorDetails, excerpt, TrigonError } from '../errors.js';
import { findColumn } from '../relation/attributes.js';
import {
  countsOn,
  FIRST_WEAK_ROLE,
  isVertexStem,
  type NamedPair,
  namedPairs,
  namesAttribute,
  namesRowNumber,
  type Pair,
  wordsIn,
} from './column-names.js';
import { ColumnValues } from './column-values.js';

const MOST_COLUMNS = 50;

/** One affinity is clearly higher than another by this much, and a fair one is this high. */
const MARGIN = 0.2;
const FAIR = 0.3;

/** In fewer rows, small numbers meet by chance all the time. */
const ROWS_FOR_DOUBT = 8;

export interface Ends {
  pair: Pair;
  /** Two other columns that could be meant. */
  rival?: Pair;
}

function listColumns(names: readonly string[]): string {
  const shown = names.slice(0, 12).map((name, column) => `${column + 1} ${excerpt(name)}`);
  return `${shown.join(', ')}${names.length > shown.length ? ', ...' : ''}`;
}

/** A column that the user has named, by header or by number from 1. */
export function pickedColumn(
  pick: string | number,
  names: readonly string[],
  place: ErrorDetails,
): number {
  const text = String(pick).trim();
  const column = findColumn(text, names, names.length);
  if (column >= 0) return column;
  const hint = `; the columns are ${listColumns(names)}${suggestion(text, names)}`;
  throw new TrigonError('BAD_ARGUMENT', `there is no column ${excerpt(text)}${hint}`, place);
}

export function pickedColumns(
  picks: readonly (string | number)[],
  names: readonly string[],
  place: ErrorDetails,
): Pair {
  if (!Array.isArray(picks) || picks.length !== 2) {
    throw new TrigonError('BAD_ARGUMENT', 'columns must be two names or numbers, such as 1,3');
  }
  const [source, target] = picks.map((pick) => pickedColumn(pick, names, place));
  if (source === target) throw new TrigonError('BAD_ARGUMENT', 'the two columns must differ');
  return [source, target];
}

export const columnsOption = (pair: Pair): string =>
  option(
    'columns',
    pair.map((column) => column + 1),
  );

class Evidence {
  private readonly values: ColumnValues[] = [];

  constructor(
    private readonly names: readonly string[] | undefined,
    private readonly rows: readonly string[][],
    private readonly width: number,
    private readonly place: ErrorDetails,
  ) {}

  decide(): Ends {
    const named = this.names && this.byNames(this.names);
    return named ? { pair: named } : this.byValues();
  }

  private at(column: number): ColumnValues {
    this.values[column] ??= new ColumnValues(this.rows, column);
    return this.values[column];
  }

  private affinity = ([source, target]: Pair): number => this.at(source).affinity(this.at(target));
  private shared = ([source, target]: Pair): number => this.at(source).shared(this.at(target));
  private isMeasure = (column: number): boolean =>
    this.at(column).isTime || this.at(column).kind === 'decimals';

  private unclear(likeliest: Pair): TrigonError {
    const message = `it is not clear which columns hold the edges: ${listColumns(this.names ?? this.rows[0])}; name two with ${option('columns')}, such as ${columnsOption(likeliest)}`;
    return new TrigonError('BAD_DATA', message, this.place);
  }

  private byNames(names: readonly string[]): Pair | undefined {
    const all = namedPairs(names);
    // `from` and `to` may be times, if other columns are left to be the ends.
    const isTimes = ({ pair }: NamedPair): boolean => this.width > 3 && pair.every(this.isMeasure);
    const pairs = all.filter((each) => each.rank === 0 || !isTimes(each));
    const [first] = pairs;
    if (!first || first.rank < FIRST_WEAK_ROLE) return first?.pair;
    if (countsOn(names, first) && /^(v|x|var|col|column|field|)$/.test(first.stem))
      return undefined;
    this.refuseLists(first, names);
    const size = ({ pair }: NamedPair): number =>
      this.at(pair[0]).distinct.size + this.at(pair[1]).distinct.size;
    const largest = pairs.reduce((most, each) => (size(each) > size(most) ? each : most));
    // Several ways to name the same two things do no harm, if the first tells as many apart as any.
    const isLeading = first.pair[1] === first.pair[0] + 1 && size(first) >= 0.9 * size(largest);
    if (pairs.length === 1 || (isLeading && pairs.every(({ rank }) => rank === first.rank)))
      return first.pair;
    throw this.unclear(largest.pair);
  }

  /** `id,friend1,friend2` lists the neighbours of the first column. */
  private refuseLists(named: NamedPair, names: readonly string[]): void {
    const { pair, stem } = named;
    const isNumbered = wordsIn(names[pair[0]]).includes('1');
    const hasGaps = pair.some((column) => this.at(column).cells.length < this.rows.length);
    const isOwned =
      pair[0] > 0 &&
      this.at(0).isUnique &&
      this.shared([0, pair[0]]) > 0 &&
      !namesRowNumber(names[0]);
    if (!isNumbered || !((isOwned && (hasGaps || !isVertexStem(stem))) || countsOn(names, named)))
      return;
    const message = `the rows could be edges, or a vertex and its neighbours; pass ${columnsOption(pair)} or ${option('format', 'adjlist')}`;
    throw new TrigonError('BAD_DATA', message, this.place);
  }

  /** The columns that neither their names nor their emptiness rule out. */
  private openColumns(): number[] {
    const { names } = this;
    const all = Array.from({ length: Math.min(this.width, MOST_COLUMNS) }, (_, column) => column);
    const isRuledOut = (column: number): boolean =>
      (names !== undefined &&
        (namesAttribute(names[column] ?? '') || (column === 0 && namesRowNumber(names[0])))) ||
      ((column > 1 || this.at(column).cells.length === 0) && this.at(column).kind === 'empty');
    const open = all.filter((column) => !isRuledOut(column));
    return open.length >= 2 ? open : all;
  }

  /** Whether a column looks like something else than an end. */
  private isSuspect(column: number): boolean {
    const values = this.at(column);
    const isEdgeId =
      column === 0 &&
      values.isUnique &&
      /^(id|key|edge)$/.test(wordsIn(this.names?.[0] ?? '').at(-1) ?? '');
    const isFew = values.isCategory && (values.kind === 'words' || values.distinct.size === 1);
    return this.isMeasure(column) || (column === 0 && values.isRowNumber) || isEdgeId || isFew;
  }

  /** All pairs of the columns, the likeliest first. */
  private ranked(columns: number[]): Pair[] {
    const pairs = columns.flatMap((source, at) =>
      columns.slice(at + 1).map((target): Pair => [source, target]),
    );
    const affinities = new Map(pairs.map((pair) => [pair, this.affinity(pair)]));
    return pairs.sort(
      (left, right) => (affinities.get(right) as number) - (affinities.get(left) as number),
    );
  }

  /** Small numbers meet by chance, but words that come back in just one other column are vertices. */
  private isOneVocabulary(pair: Pair, usual: Pair, columns: number[]): boolean {
    const [, second] = this.ranked(columns);
    const areWords = pair.every(
      (column) => this.at(column).kind === 'words' && !this.at(column).isCategory,
    );
    return (
      areWords && usual.includes(pair[0]) && this.shared(pair) > FAIR && this.shared(second) === 0
    );
  }

  private byValues(): Ends {
    const open = this.openColumns();
    const usual: Pair = [open[0], open[1]];
    if (open.length === 2 || this.rows.length < 2) return { pair: usual };
    const plain = open.filter((column) => usual.includes(column) || !this.isSuspect(column));
    const [rival] = this.ranked(plain).filter((pair) => `${pair}` !== `${usual}`);
    const [best, second] = this.ranked(open.filter((column) => !this.isSuspect(column)));
    const [own, isSuspect] = [this.affinity(usual), usual.some((column) => this.isSuspect(column))];
    const isApart = this.shared(usual) === 0;

    if (
      isSuspect &&
      best &&
      this.affinity(best) > Math.max(FAIR, own + MARGIN) &&
      (isApart || own < FAIR)
    ) {
      const isAlone = !second || this.affinity(second) < this.affinity(best) - MARGIN;
      if (isAlone && (this.shared(best) > 0 || usual.some(this.isMeasure))) return { pair: best };
      throw this.unclear(best);
    }
    if (isApart && rival && this.isOneVocabulary(rival, usual, plain)) return { pair: rival };
    const isOfTwoKinds = this.at(usual[0]).kind !== this.at(usual[1]).kind;
    if (usual.some(this.isMeasure) && (best || isOfTwoKinds))
      throw this.unclear(best ?? rival ?? usual);
    if (!rival) return { pair: usual };
    const lead = this.affinity(rival) - own;
    if (isApart && lead > MARGIN && this.affinity(rival) > FAIR) throw this.unclear(rival);
    const isClose = lead > (isSuspect ? -own / 2 : -MARGIN) && this.affinity(rival) > FAIR;
    const isTelling = this.rows.length >= ROWS_FOR_DOUBT || lead > 2 * MARGIN;
    return { pair: usual, rival: isClose && isTelling ? rival : undefined };
  }
}

/** Throws where two readings are equally good. `rows` gives a sample, which is asked for only if needed. */
export function guessColumns(
  names: readonly string[] | undefined,
  width: number,
  rows: () => readonly string[][],
  place: ErrorDetails,
): Ends {
  if (width <= 2) return { pair: (names && namedPairs(names)[0]?.pair) ?? [0, 1] };
  return new Evidence(names, rows(), width, place).decide();
}
