import { isNumeric } from '../../common/values.js';
import { excerpt } from '../../errors.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import { wordsOf } from '../lines.js';
import { certainComments, type Reading, UNIT_WEIGHT } from './reading.js';

/** The parts of a project file that follow its network, and have their own `*Vertices`. */
const OTHER_OBJECTS = ['partition', 'vector', 'permutation', 'cluster', 'hierarchy'];

class PajekReader {
  private section = '';
  private vertices = -1;
  /** In a two-mode network, the size of the first mode. */
  private firstMode = 0;
  private entry = 0;
  private isInOtherObject = false;
  /** The names of the networks so far, and that which "*Network" has given the next. */
  private readonly networks: (string | undefined)[] = [];
  private nextName: string | undefined;
  private isChosen = true;
  private relation: string | undefined;

  constructor(private readonly reading: Reading) {}

  read(text: string): void {
    const cells = wordsOf(text);
    if (cells.length === 0) return;
    if (cells[0][0] === '*')
      this.startSection(cells[0].slice(1).toLowerCase().split(':')[0], cells, text);
    else if (this.isChosen && !this.isInOtherObject) this.readRow(text, cells);
  }

  finish(): RawEdges {
    const { reading } = this;
    this.endSection();
    if (this.networks.length === 0) throw reading.error('the line "*Vertices" is missing');
    reading.input.choice.settle('network', this.networks);
    reading.declareNumbers(this.vertices);
    return reading.graph.finish();
  }

  private get matrixShape(): [rows: number, columns: number] {
    const { vertices, firstMode } = this;
    return firstMode > 0 ? [firstMode, vertices - firstMode] : [vertices, vertices];
  }

  private endSection(): void {
    const [rows, columns] = this.matrixShape;
    if (this.section !== 'matrix' || this.entry === rows * columns) return;
    throw this.reading.error(`the matrix has ${this.entry} entries, and not ${rows} × ${columns}`);
  }

  private startSection(name: string, cells: string[], text: string): void {
    const { reading } = this;
    this.endSection();
    this.section = '';
    this.entry = 0;
    if (OTHER_OBJECTS.includes(name) || name === 'network')
      this.isInOtherObject = name !== 'network';
    if (name === 'network') this.nextName = cells.slice(1).join(' ');
    if (this.isInOtherObject || name === 'network') return;
    if (name === 'vertices') {
      this.isChosen =
        this.vertices < 0 && reading.input.choice.takes(this.networks.length, this.nextName);
      this.networks.push(this.nextName);
      this.nextName = undefined;
    }
    if (!this.isChosen) return;
    this.section = name;
    this.relation = text.match(/:\s*\d+\s+"([^"]*)/)?.[1] ?? text.match(/:\s*(\d+)/)?.[1];
    if (name === 'vertices') {
      this.vertices = reading.size(cells[1], 'vertices');
      this.firstMode = /^[1-9]/.test(cells[2] ?? '') ? reading.vertex(cells[2], this.vertices) : 0;
      reading.lastOfLeft = this.firstMode || undefined;
    } else if (!/^((arcs|edges)(list)?|matrix|description)$/.test(name)) {
      throw reading.error(`unknown section ${excerpt(cells[0])}`);
    } else if (this.vertices < 0 && name !== 'description') {
      throw reading.error(`${excerpt(cells[0])} comes before "*Vertices"`);
    }
  }

  private readRow(text: string, cells: string[]): void {
    const { reading, section } = this;
    if (section === 'vertices') {
      const id = reading.vertex(cells[0], this.vertices);
      const label = text.match(/^\s*\S+\s+(?:"([^"]*)|(\S+))/);
      if (label) reading.describeVertex(id, { label: label[1] ?? label[2] });
    } else if (section === 'matrix') {
      for (const cell of cells) this.readEntry(cell);
    } else if (section.startsWith('arcs') || section.startsWith('edges')) {
      // In a network with several relations, a line may start with its relation, as in "2:".
      const prefix = text.includes(':') ? text.match(/^\s*(\d+)\s*:/) : null;
      this.readEdges(
        prefix ? wordsOf(text.slice(prefix[0].length)) : cells,
        prefix?.[1] ?? this.relation,
      );
    } else if (section !== 'description') {
      throw reading.badLine(`expected "*Vertices", found ${excerpt(text)}`);
    }
  }

  private readEdges(cells: string[], relation: string | undefined): void {
    const source = this.endFrom(cells[0]);
    if (this.section.endsWith('list')) {
      // A bad line must add none of its edges.
      const targets = cells.slice(1).map((cell) => this.endFrom(cell));
      for (const target of targets) this.addEdge(source, target, undefined, relation);
    } else {
      const weight = cells.length > 2 && isNumeric(cells[2]) ? cells[2] : undefined;
      this.addEdge(source, this.endFrom(cells[1]), weight, relation);
    }
  }

  /** A minus sign only makes the line dotted. */
  private endFrom(cell: string | undefined): number {
    return this.reading.vertex(cell?.[0] === '-' ? cell.slice(1) : cell, this.vertices);
  }

  private readEntry(cell: string): void {
    const [rows, columns] = this.matrixShape;
    const row = Math.floor(this.entry / columns);
    const column = this.entry++ % columns;
    if (!(row < rows) || Number.isNaN(Number(cell))) {
      throw this.reading.error(
        `${excerpt(cell)} does not belong in a matrix of ${rows} × ${columns} numbers`,
      );
    }
    if (Number(cell) !== 0) this.addEdge(row + 1, this.firstMode + column + 1, cell, this.relation);
  }

  private addEdge(
    source: number,
    target: number,
    weight: string | undefined,
    relation: string | undefined,
  ): void {
    const { reading, section } = this;
    const isUndirected = section.startsWith('edges');
    reading.declaresArcs ||= !isUndirected;
    reading.addEdge(source, target, isUndirected, { weight, relation }, UNIT_WEIGHT);
  }
}

/** Vertices keep their numbers as ids, since their labels need not be distinct. */
export async function readPajek(reading: Reading): Promise<RawEdges> {
  const reader = new PajekReader(reading);
  await reading.forEachLine(certainComments('%#'), (text) => reader.read(text));
  return reader.finish();
}
