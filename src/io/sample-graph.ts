// The graph that two columns give on a sample of a table's rows. A wrong pair of columns shows in
// that graph: it collapses onto a few vertices, or it only blurs the graph of another pair.

import type { Pair } from './column-names.js';
import { isBlankCell } from './column-values.js';

export class SampleGraph {
  readonly vertices: number;
  readonly edges: number;
  readonly loops: number;
  /** The rows that have both ends. */
  private readonly lines: string[][];

  constructor(
    rows: readonly string[][],
    readonly pair: Pair,
  ) {
    const [source, target] = pair;
    this.lines = rows.filter(
      (row) => !isBlankCell(row[source] ?? '') && !isBlankCell(row[target] ?? ''),
    );
    const ends = this.lines.map((row) => [row[source], row[target]].sort());
    const links = ends.filter(([low, high]) => low !== high);
    this.vertices = new Set(ends.flat()).size;
    this.edges = new Set(links.map((link) => link.join('\n'))).size;
    this.loops = ends.length - links.length;
  }

  get rows(): number {
    return this.lines.length;
  }

  /** As with two columns of flags, or one id in both. */
  get isCollapsed(): boolean {
    const { rows, vertices, loops } = this;
    return (
      (rows >= 3 && 2 * loops > rows) ||
      (rows >= 4 && vertices <= 2) ||
      (rows >= 40 && vertices <= 3)
    );
  }

  /** Whether it is the other under other names. */
  equals(other: SampleGraph): boolean {
    return this.vertices === other.vertices && this.rows === other.rows && this.determines(other);
  }

  /** Whether it is the other with some of its vertices made one. Where no id recurs, that says nothing. */
  blurs(other: SampleGraph): boolean {
    const recurs = other.vertices < 2 * other.rows - 1;
    return recurs && this.vertices < 0.9 * other.vertices && other.determines(this);
  }

  /** Whether each of its vertices always stands beside the same one of the other's, as an account does beside its bank. */
  private determines({ pair }: SampleGraph): boolean {
    const images = new Map<string, string>();
    const isConsistent = (id: string, image: string): boolean =>
      (images.get(id) ?? images.set(id, image).get(id)) === image;
    return this.lines.every((row) =>
      pair.every((column, end) => isConsistent(row[this.pair[end]], row[column])),
    );
  }
}
