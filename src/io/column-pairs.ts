// How well each two columns of a table would do as the ends of its edges, by a sample of its rows.

import { namesAttribute, namesId, namesRowNumber, type Pair } from './column-names.js';
import { ColumnValues } from './column-values.js';
import { SampleGraph } from './sample-graph.js';

const MOST_COLUMNS = 50;

/** Only so many of the likeliest pairs have their graphs made. */
const MOST_PAIRS = 40;

/** One merit is clearly higher than another by this much, and a fair one is this high. */
export const MARGIN = 0.2;
export const FAIR = 0.3;

export const areApart = (pair: Pair, other: Pair): boolean =>
  !pair.some((column) => other.includes(column));

export class ColumnPairs {
  private readonly values: ColumnValues[] = [];
  private readonly graphs = new Map<string, SampleGraph>();

  constructor(
    readonly names: readonly string[] | undefined,
    readonly rows: readonly string[][],
    readonly width: number,
  ) {}

  at(column: number): ColumnValues {
    this.values[column] ??= new ColumnValues(this.rows, column);
    return this.values[column];
  }

  graphOf(pair: Pair): SampleGraph {
    const graph = this.graphs.get(`${pair}`) ?? new SampleGraph(this.rows, pair);
    this.graphs.set(`${pair}`, graph);
    return graph;
  }

  shared = ([source, target]: Pair): number => this.at(source).shared(this.at(target));

  isMeasure = (column: number): boolean =>
    this.at(column).isTime || this.at(column).kind === 'decimals';

  /** How alike their values are, for the share of the rows that give an edge. */
  merit(pair: Pair): number {
    const { isCollapsed, loops, rows } = this.graphOf(pair);
    return isCollapsed ? 0 : this.affinity(pair) * (1 - loops / Math.max(1, rows));
  }

  /** The columns that neither their names nor their emptiness rule out. */
  get open(): number[] {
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
  isSuspect = (column: number): boolean => {
    const values = this.at(column);
    const isRowId =
      column === 0 && (values.isRowNumber || (values.isUnique && namesId(this.names?.[0] ?? '')));
    const isFew = values.isCategory && (values.kind === 'words' || values.distinct.size === 1);
    return this.isMeasure(column) || isRowId || isFew;
  };

  /** Pairs of the columns, the likeliest first, without those that only blur another. */
  ranked(columns: number[]): Pair[] {
    const byFalling = (pairs: Pair[], worth: (pair: Pair) => number): Pair[] =>
      pairs
        .map((pair) => ({ pair, worth: worth(pair) }))
        .sort((left, right) => right.worth - left.worth)
        .map(({ pair }) => pair);
    const all = columns.flatMap((source, at) =>
      columns.slice(at + 1).map((target): Pair => [source, target]),
    );
    const isVaried = (pair: Pair): boolean =>
      pair.some((column) => this.at(column).distinct.size > 2);
    const likeliest = byFalling(all, (pair) => this.affinity(pair) + Number(isVaried(pair))).slice(
      0,
      MOST_PAIRS,
    );
    const sharp = likeliest.filter((pair) => !this.finerThan(pair, likeliest));
    return byFalling(sharp, (pair) => this.merit(pair));
  }

  /** One of some pairs whose graph this one blurs. */
  finerThan(pair: Pair, others: Pair[]): Pair | undefined {
    return others.find(
      (other) =>
        areApart(pair, other) &&
        this.graphOf(pair).blurs(this.graphOf(other)) &&
        this.shared(other) > 0 &&
        this.merit(other) > FAIR,
    );
  }

  private affinity([source, target]: Pair): number {
    return this.at(source).affinity(this.at(target));
  }
}
