// Finds the two columns of a table that hold an edge's ends: by their names, or else by their
// values. Either way a pair is judged by the graph that it gives. The first two are the usual ones,
// and it takes evidence to leave them.

import { option } from '../common/option-names.js';
import { type ErrorDetails, TrigonError } from '../errors.js';
import {
  countsOn,
  FIRST_WEAK_ROLE,
  isVertexStem,
  type NamedPair,
  namedPairs,
  namesOnlyEnds,
  namesRowNumber,
  namesSpan,
  type Pair,
  wordsIn,
} from './column-names.js';
import { areApart, ColumnPairs, FAIR, MARGIN } from './column-pairs.js';
import { columnsOption, listColumns } from './picked-columns.js';
import { SampleGraph } from './sample-graph.js';

/** In fewer rows, small numbers meet by chance all the time. */
const ROWS_FOR_DOUBT = 8;

export interface Ends {
  pair: Pair;
  /** Two other columns that could be meant. */
  rival?: Pair;
}

/** Gives a sample of the rows, or as many as are at hand. */
type RowSampler = (isFull?: boolean) => readonly string[][];

class Evidence {
  constructor(
    private readonly table: ColumnPairs,
    private readonly rows: RowSampler,
    private readonly place: ErrorDetails,
  ) {}

  decide(): Ends {
    const { names } = this.table;
    const named = names && this.byNames(names);
    if (named) return this.challenged(named, names);
    const { pair, rival } = this.byValues();
    return { pair, rival: rival ?? this.overlooked(pair) };
  }

  /** Two columns of words that make a far better graph than a guess does, however few their words are. */
  private overlooked(guess: Pair): Pair | undefined {
    const { table } = this;
    const words = table.open.filter((column) => table.at(column).kind === 'words');
    const [best] = table.ranked(words);
    if (!best || table.merit(best) <= table.merit(guess) + 2 * MARGIN) return undefined;
    const isOfTwoKinds = table.at(guess[0]).kind !== table.at(guess[1]).kind;
    const isBeside = areApart(best, guess) && table.graphOf(best).blurs(table.graphOf(guess));
    return !isBeside && (isOfTwoKinds || table.shared(best) > FAIR) ? best : undefined;
  }

  private unclear(likeliest: Pair): TrigonError {
    const { names, rows } = this.table;
    const message = `it is not clear which columns hold the edges: ${listColumns(names ?? rows[0])}; name two with ${option('columns')}, such as ${columnsOption(likeliest)}`;
    return new TrigonError('BAD_DATA', message, this.place);
  }

  /** `from` and `to` may be times, and `to_all` and `from_all` flags, if other columns are left to be the ends. */
  private isCredible = (named: NamedPair): boolean => {
    const { table } = this;
    const { pair, rank } = named;
    if (table.width <= 3 && rank < FIRST_WEAK_ROLE) return true;
    if (rank > 0 && table.width > 3 && pair.every(table.isMeasure)) return false;
    return (rank < FIRST_WEAK_ROLE && namesOnlyEnds(named)) || !table.graphOf(pair).isCollapsed;
  };

  private byNames(names: readonly string[]): NamedPair | undefined {
    const credible = namedPairs(names).filter(this.isCredible);
    const pairs = credible.filter((named) => !countsOn(names, named));
    const [first] = pairs;
    if (first?.rank < FIRST_WEAK_ROLE) return first;
    if (first ?? credible[0]) this.refuseLists(first ?? credible[0], names);
    if (!first) return undefined;
    const size = ({ pair }: NamedPair): number => this.table.graphOf(pair).vertices;
    const largest = pairs.reduce((most, each) => (size(each) > size(most) ? each : most));
    // Several ways to name the same two things do no harm, if the first tells as many apart as any.
    const isLeading = first.pair[1] === first.pair[0] + 1 && size(first) >= 0.9 * size(largest);
    const isAlike = ({ pair, rank }: NamedPair): boolean =>
      (isLeading && rank === first.rank) || this.giveOneGraph(first.pair, pair);
    if (pairs.slice(1).every(isAlike)) return first;
    throw this.unclear(largest.pair);
  }

  /** Two ids that share a symbol are rare, and a sample would miss them. */
  private giveOneGraph(pair: Pair, other: Pair): boolean {
    if (!this.table.graphOf(pair).equals(this.table.graphOf(other))) return false;
    const rows = this.rows(true);
    return new SampleGraph(rows, pair).equals(new SampleGraph(rows, other));
  }

  /** `id,friend1,friend2` lists the neighbours of the first column. */
  private refuseLists(named: NamedPair, names: readonly string[]): void {
    const { table } = this;
    const { pair, stem } = named;
    const isNumbered = wordsIn(names[pair[0]]).includes('1');
    if (!isNumbered || (countsOn(names, named) && /^(v|x|var|col|column|field|)$/.test(stem)))
      return;
    const hasGaps = pair.some((column) => table.at(column).cells.length < table.rows.length);
    const isOwned =
      pair[0] > 0 &&
      table.at(0).isUnique &&
      table.shared([0, pair[0]]) > 0 &&
      !namesRowNumber(names[0]);
    const isList = countsOn(names, named)
      ? pair[0] <= 1
      : isOwned && (hasGaps || !isVertexStem(stem));
    if (!isList) return;
    const message = `the rows could be edges, or a vertex and its neighbours; pass ${columnsOption(pair)} or ${option('format', 'adjlist')}`;
    throw new TrigonError('BAD_DATA', message, this.place);
  }

  /** Names such as `From Bank` or `start` may stand beside the true ends. */
  private challenged(named: NamedPair, names: readonly string[]): Ends {
    const { table } = this;
    const { pair, rank } = named;
    const isSpan =
      namesSpan(names, named) && table.rows.every((row) => +row[pair[0]] <= +row[pair[1]]);
    if (table.width < 4 || (rank < FIRST_WEAK_ROLE && namesOnlyEnds(named) && !isSpan))
      return { pair };
    const others = table.open.filter(
      (column) => !pair.includes(column) && !table.isSuspect(column),
    );
    const ranked = table.ranked(others);
    const finer = table.finerThan(pair, ranked);
    if (finer) return { pair, rival: finer };
    const [best] = ranked;
    const isLoose = isSpan || (rank >= FIRST_WEAK_ROLE && !namesOnlyEnds(named));
    if (!isLoose || !best || best[0] > pair[0] || table.graphOf(pair).equals(table.graphOf(best)))
      return { pair };
    const areGrades = pair.every(
      (column) => table.at(column).isCategory && table.at(column).kind !== 'words',
    );
    if (table.shared(best) === 0 || table.merit(best) <= FAIR)
      return { pair, rival: areGrades && rank >= FIRST_WEAK_ROLE ? best : undefined };
    const areWords = table.at(best[0]).kind === 'words' && table.at(pair[0]).kind !== 'words';
    if (areWords && rank >= FIRST_WEAK_ROLE) return { pair: best };
    const isRicher = isSpan && table.graphOf(best).vertices > table.graphOf(pair).vertices;
    if (isRicher && rank >= FIRST_WEAK_ROLE) return { pair: best, rival: pair };
    return {
      pair,
      rival:
        areWords || isRicher || table.merit(best) > table.merit(pair) - MARGIN ? best : undefined,
    };
  }

  /** Small numbers meet by chance, but words that come back in just one other column are vertices. */
  private isOneVocabulary(pair: Pair, usual: Pair, columns: number[]): boolean {
    const { table } = this;
    const [, second] = table.ranked(columns);
    const areWords = pair.every(
      (column) => table.at(column).kind === 'words' && !table.at(column).isCategory,
    );
    return (
      areWords &&
      usual.includes(pair[0]) &&
      table.shared(pair) > FAIR &&
      !(second && table.shared(second))
    );
  }

  private byValues(): Ends {
    const { table } = this;
    const { open, rows } = table;
    const usual: Pair = [open[0], open[1]];
    if (open.length === 2 || rows.length < 2) return { pair: usual };
    const plain = open.filter((column) => usual.includes(column) || !table.isSuspect(column));
    const [rival] = table.ranked(plain).filter((pair) => `${pair}` !== `${usual}`);
    const ranked = table.ranked(open.filter((column) => !table.isSuspect(column)));
    const [best, second] = ranked;
    const own = table.finerThan(usual, ranked) ? 0 : table.merit(usual);
    const isSuspect = usual.some(table.isSuspect) || table.graphOf(usual).isCollapsed;
    const isApart = table.shared(usual) === 0;

    if (
      isSuspect &&
      best &&
      table.merit(best) > Math.max(FAIR, own + MARGIN) &&
      (isApart || own < FAIR)
    ) {
      const isAlone = !second || table.merit(second) < table.merit(best) - MARGIN;
      if (isAlone && (table.shared(best) > 0 || usual.some(table.isMeasure))) return { pair: best };
      throw this.unclear(best);
    }
    if (isApart && rival && this.isOneVocabulary(rival, usual, plain)) return { pair: rival };
    const isOfTwoKinds = table.at(usual[0]).kind !== table.at(usual[1]).kind;
    if (usual.some(table.isMeasure) && (best || isOfTwoKinds))
      throw this.unclear(best ?? rival ?? usual);
    if (!rival || table.merit(rival) <= FAIR) return { pair: usual };
    const lead = table.merit(rival) - own;
    if (isApart && lead > MARGIN) throw this.unclear(rival);
    const isClose = lead > (isSuspect ? -own / 2 : -MARGIN);
    const isTelling = rows.length >= ROWS_FOR_DOUBT || lead > 2 * MARGIN;
    const isRenaming = areApart(usual, rival) && table.graphOf(usual).equals(table.graphOf(rival));
    return { pair: usual, rival: isClose && isTelling && !isRenaming ? rival : undefined };
  }
}

/** Throws where two readings are equally good. `rows` gives a sample, which is asked for only if needed. */
export function guessColumns(
  names: readonly string[] | undefined,
  width: number,
  rows: RowSampler,
  place: ErrorDetails,
): Ends {
  if (width <= 2) return { pair: (names && namedPairs(names)[0]?.pair) ?? [0, 1] };
  return new Evidence(new ColumnPairs(names, rows(), width), rows, place).decide();
}
