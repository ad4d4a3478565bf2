// A sheet as CSV, with a line for each row. It is streamed: spreadsheet libraries hold a whole
// workbook, and so cannot keep to our limits.

import { csvCell } from '../../common/wording.js';
import { TrigonError } from '../../errors.js';
import { sourceFromChunks } from '../bytes.js';
import { textChunks } from '../lines.js';
import { visitXml, type XmlAttributes, type XmlVisitor } from '../xml-stream.js';
import { type Conventions, RichText, textOfCell } from './sheet-cells.js';
import type { Archive } from './zip.js';

/** The size of a sheet. */
const MAX_ROWS = 1 << 20;
const MAX_COLUMNS = 1 << 14;

const MERGED = /mergeCell ref=["']([A-Z]+\d+):[A-Z]+(\d+)["']/g;
const LONGEST_MERGED = 50;

const textOfPart = (archive: Archive, part: string): AsyncGenerator<string> =>
  textChunks(sourceFromChunks(archive.read(part)));

export function visitPart(
  archive: Archive,
  part: string,
  visitor: XmlVisitor,
): AsyncGenerator<void> {
  return visitXml(textOfPart(archive, part), { name: archive.name, firstLine: 1 }, visitor);
}

/** From 0, for a reference such as AB7. */
const columnOf = (reference: string): number =>
  [...reference.replace(/\d+$/, '')].reduce(
    (column, letter) => 26 * column + letter.charCodeAt(0) - 64,
    0,
  ) - 1;

/** The last row of each merged range, by its first cell. They stand behind the rows, hence a pass of its own. */
async function mergedRanges(archive: Archive, part: string): Promise<Map<string, number>> {
  const lastRows = new Map<string, number>();
  let text = '';
  for await (const chunk of textOfPart(archive, part)) {
    text = text.slice(-LONGEST_MERGED) + chunk;
    for (const [, first, lastRow] of text.matchAll(MERGED))
      if (lastRows.size < MAX_ROWS) lastRows.set(first, Number(lastRow));
  }
  return lastRows;
}

class SheetWriter implements XmlVisitor {
  csv = '';
  private readonly rich = new RichText();
  private cell: XmlAttributes = {};
  private cells: string[] = [];
  private row = 0;
  private column = -1;
  private width = 0;
  /** By column: a merged cell that reaches into the rows below, as in pandas's tables with two indexes. */
  private readonly reaching = new Map<number, { text: string; lastRow: number }>();

  constructor(
    private readonly file: string,
    private readonly conventions: Conventions,
    private readonly merged: Map<string, number>,
  ) {}

  open(name: string, attributes: XmlAttributes): void {
    const { r: reference } = attributes;
    this.rich.open(name);
    if (name === 'row') {
      const next = reference === undefined ? this.row + 1 : Number(reference);
      if (!(next > this.row && next <= MAX_ROWS)) throw this.damage('its rows are out of order');
      this.csv += '\n'.repeat(next - this.row - 1);
      this.cells = [];
      this.row = next;
      this.column = -1;
    } else if (name === 'c') {
      this.cell = attributes;
      this.column = reference === undefined ? this.column + 1 : columnOf(reference);
      if (!(this.column >= 0 && this.column < MAX_COLUMNS))
        throw this.damage('a cell lies outside the sheet');
    }
  }

  close(name: string, text: string): void {
    this.rich.close(name, text);
    if (name === 'c') this.endCell();
    if (name === 'row') this.endRow();
  }

  private endCell(): void {
    const shown = textOfCell(this.rich.take(), this.cell, this.conventions);
    if (shown === undefined) throw this.damage('a cell names no shared string');
    if (shown === '') return;
    const text = csvCell(shown, false);
    const lastRow = this.merged.get(this.cell.r ?? '');
    this.cells[this.column] = text;
    if (lastRow) this.reaching.set(this.column, { text, lastRow });
  }

  private endRow(): void {
    const { cells, reaching } = this;
    for (const [column, { text, lastRow }] of cells.length > 0 ? reaching : []) {
      if (this.row <= lastRow) cells[column] ??= text;
      else reaching.delete(column);
    }
    // A sheet stores no empty cells at the end of a row.
    this.width = Math.max(this.width, cells.length);
    cells.length = cells.length && this.width;
    this.csv += `${cells.join(',')}\n`;
  }

  private damage(cause: string): TrigonError {
    const place = { file: this.file, line: this.row };
    return new TrigonError('BAD_DATA', `the workbook is damaged: ${cause}`, place);
  }
}

export async function* sheetAsCsv(
  archive: Archive,
  part: string,
  conventions: Conventions,
): AsyncGenerator<string> {
  const writer = new SheetWriter(archive.name, conventions, await mergedRanges(archive, part));
  for await (const _ of visitPart(archive, part, writer)) {
    yield writer.csv;
    writer.csv = '';
  }
}
