// UCINET's DL: one or several matrices, whole, halved or as lists. Vertices keep their numbers as
// ids, with the columns after the rows if there are two modes, unless the data itself names them.

import { isNumeric } from '../../common/values.js';
import { excerpt } from '../../errors.js';
import type { RawEdges } from '../../relation/edge-relation.js';
import type { Id } from '../../types.js';
import { MAX_TOKEN_CHARACTERS, tooLong } from '../lines.js';
import { certainComments, type Reading, UNIT_WEIGHT } from './reading.js';
import { parseUcinetHeader, type UcinetHeader, ucinetCells } from './ucinet-header.js';

const MOST_MATRICES = 100_000;

class UcinetData {
  private readonly chosen: number;
  private readonly hasNames: boolean;
  private matrix = 0;
  /** Takes the next cell of a matrix. */
  private readonly cells: Generator<void, void, string>;
  private isComplete = false;

  constructor(
    private readonly reading: Reading,
    private readonly header: UcinetHeader,
  ) {
    if (header.matrices > MOST_MATRICES)
      throw reading.error(`more than ${MOST_MATRICES} matrices are declared`, 'LIMIT');
    const names = Array.from(
      { length: Math.max(1, header.matrices) },
      (_, at) => header.matrixLabels[at],
    );
    this.chosen = reading.input.choice.settle('matrix', names);
    this.hasNames = header.embedsRows || header.embedsColumns;
    reading.hasSides = header.hasTwoModes && this.hasNames;
    this.cells = this.takeMatrices();
    if (!this.isList) this.isComplete = this.cells.next().done === true;
  }

  private get isList(): boolean {
    return this.header.layout.endsWith('list');
  }

  read(text: string): void {
    const cells = ucinetCells(text);
    if (this.isList) this.readList(cells, text);
    else this.readMatrices(cells);
  }

  private readMatrices(cells: string[]): void {
    for (const cell of cells) {
      if (this.isComplete) throw this.reading.error(`${excerpt(cell)} comes after the last matrix`);
      this.isComplete = this.cells.next(cell).done === true;
    }
  }

  finish(): void {
    const { reading, header } = this;
    if (!this.isList && !this.isComplete)
      throw reading.error('the file ends before its matrices do');
    const offset = header.hasTwoModes ? header.rows : 0;
    if (this.hasNames) {
      for (const label of header.rowLabels) reading.graph.addVertex(label);
      return;
    }
    reading.lastOfLeft = offset || undefined;
    reading.declareNumbers(offset + header.columns);
    const labels = [
      header.rowLabels.slice(0, header.rows),
      offset ? header.columnLabels.slice(0, header.columns) : [],
    ];
    for (const [side, own] of labels.entries())
      for (const [at, label] of own.entries())
        reading.describeVertex(side * offset + at + 1, { label });
  }

  private columnId(number: number): number {
    return (this.header.hasTwoModes ? this.header.rows : 0) + number;
  }

  private add(source: Id, target: Id, weight: string | undefined): void {
    const { reading, header } = this;
    const isUndirected = header.hasTwoModes || header.layout.endsWith('half');
    if (this.matrix !== this.chosen) return;
    reading.declaresArcs = !isUndirected;
    reading.addEdge(source, target, isUndirected, { weight }, UNIT_WEIGHT);
  }

  private readList(cells: string[], text: string): void {
    const { reading, header, hasNames } = this;
    if (cells[0] === '!') this.matrix++;
    if (cells.length === 0 || cells[0] === '!' || this.matrix !== this.chosen) return;
    const isEdge = header.layout === 'edgelist';
    if (isEdge && cells.length > 2 && !isNumeric(cells[2]))
      throw reading.badLine(`expected two nodes and a number, found ${excerpt(text)}`);
    const source = hasNames ? cells[0] : reading.vertex(cells[0], header.rows);
    const targets = cells
      .slice(1, isEdge ? 2 : undefined)
      .map((cell) => (hasNames ? cell : this.columnId(reading.vertex(cell, header.columns))));
    if (hasNames) reading.graph.addVertex(source);
    for (const target of targets) this.add(source, target, isEdge ? cells[2] : undefined);
  }

  private *takeMatrices(): Generator<void, void, string> {
    const { reading, header } = this;
    const { rows, columns, layout, hasDiagonal, hasTwoModes } = header;
    for (; this.matrix < header.matrices; this.matrix++) {
      const sources = [] as Id[];
      const targets = [] as Id[];
      const entries = [] as [number, number, string][];
      while (header.embedsColumns && targets.length < columns) targets.push(yield);
      for (let row = 0; row < rows; row++) {
        if (header.embedsRows) sources.push(yield);
        for (
          let column = layout === 'upperhalf' ? row : 0;
          column < (layout === 'lowerhalf' ? row + 1 : columns);
          column++
        ) {
          if (column === row && !hasDiagonal) continue;
          const cell = yield;
          if (!isNumeric(cell) && cell !== '.')
            throw reading.error(`${excerpt(cell)} does not belong in a matrix of numbers`);
          if (Number(cell) && this.matrix === this.chosen) entries.push([row, column, cell]);
        }
      }
      const sourceOf = (row: number): Id =>
        sources[row] ?? (hasTwoModes ? undefined : targets[row]) ?? row + 1;
      const targetOf = (column: number): Id =>
        targets[column] ?? (hasTwoModes ? undefined : sources[column]) ?? this.columnId(column + 1);
      for (const [row, column, weight] of entries)
        this.add(sourceOf(row), targetOf(column), weight);
      if (!this.hasNames || this.matrix !== this.chosen || rows === 0) continue;
      for (let row = 0; row < rows; row++) reading.graph.addVertex(sourceOf(row));
      for (let column = 0; column < columns; column++)
        reading.leaveOut(sourceOf(0), targetOf(column));
    }
  }
}

export async function readUcinet(reading: Reading): Promise<RawEdges> {
  let top = '';
  let data = undefined as UcinetData | undefined;
  await reading.forEachLine(certainComments('#%'), (text) => {
    if (data) return data.read(text);
    const start = /\bdata\s*:/i.exec(text);
    top += `${text.slice(0, start?.index)}\n`;
    if (top.length > MAX_TOKEN_CHARACTERS)
      throw tooLong('the header', reading.input.name, reading.line as number);
    if (!start) return;
    data = new UcinetData(reading, parseUcinetHeader(reading, top));
    data.read(text.slice(start.index + start[0].length));
  });
  if (!data) throw reading.error('the line "DATA:" is missing');
  data.finish();
  return reading.graph.finish();
}
