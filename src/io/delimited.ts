// Parses delimited text into a table of tokens: each window in parallel, piece by piece.

import { unclearDate } from '../common/values.js';
import { excerpt, TrigonError } from '../errors.js';
import { Fault, MarkedRow, Parsed } from '../kernel/protocol.js';
import type { AttributeColumn } from '../relation/attributes.js';
import { freeTable, rowCount, type Table } from '../relation/table.js';
import { PENDING_BYTES, type WordTable } from '../relation/words.js';
import { Arena } from '../runtime/arena.js';
import { inParallel, type Jobs, sum } from '../runtime/job.js';
import { perform } from '../runtime/perform.js';
import type { Workspace } from '../runtime/workspace.js';
import { AttributeCells, type AttributeRoom } from './attribute-cells.js';
import { describeSeparator } from './dialect.js';
import { type Layout, type Layouts, writeLayouts } from './layout.js';
import { BadLine } from './notes.js';
import type { TextOptions } from './options.js';
import { decode, nextLineStart } from './records.js';
import type { Spill } from './spill.js';
import type { TextWindow, TextWindows } from './windows.js';

/** The start of a text is watched whole, and then a share of it, so that it costs a large file little. */
const WATCHED_START_BYTES = 1 << 20;
const WATCHED_SHARE = 1 / 32;
const WATCHED_PIECE_BYTES = 64 << 10;

const REPORT_BYTES = 128;

export interface RowLimit {
  rows: number;
  error: () => TrigonError;
}

export interface Parse {
  kept: Table;
  /** The attributes of those rows. */
  columns: AttributeColumn[];
  /** The rows that fail a test. */
  leftOut: Table;
  /** All rows, with those that are left out or spilled. */
  rows: number;
  hasSpilled: boolean;
  /** A bit for each test whose value some cell has had. */
  valuesFound: number;
  /** The kept rows that were seen to meet the watched test, and those that were looked at. */
  watched: { met: number; of: number };
}

interface Piece {
  start: number;
  end: number;
  isWatched: boolean;
  /** Where the kernel leaves its rows, its pending words and its `Parsed` cells. */
  rows: number;
  leftOut: number;
  pending: number;
  report: number;
  attributes: AttributeRoom;
}

const isDueForWatching = ({ all, watched }: Record<'all' | 'watched', number>): boolean =>
  watched < WATCHED_START_BYTES + WATCHED_SHARE * all;

export class DelimitedReader {
  private readonly parse: Parse;
  private readonly attributes: AttributeCells;
  private readonly layouts: Layouts;
  /** The bytes that have been cut into pieces. */
  private readonly cut = { all: 0, watched: 0 };

  /** The arena must last until the reading has ended. */
  constructor(
    private readonly space: Workspace,
    arena: Arena,
    private readonly words: WordTable,
    private readonly windows: TextWindows,
    private readonly layout: Layout,
  ) {
    const [kept, leftOut] = [0, 0].map(() => ({ arity: layout.fields.length, segments: [] }));
    this.parse = {
      kept,
      columns: [],
      leftOut,
      rows: 0,
      hasSpilled: false,
      valuesFound: 0,
      watched: { met: 0, of: 0 },
    };
    this.attributes = new AttributeCells(space, layout.attributes?.length ?? 0);
    this.layouts = writeLayouts(arena, space.kernel, layout);
  }

  /** Reads from the current window to the end of the input. */
  async read(limit: RowLimit, options: TextOptions, spill?: Spill<Parse>): Promise<Parse> {
    const { space, windows, parse } = this;
    let window: TextWindow | undefined = windows.current();
    for (; window; window = await windows.next()) {
      if (spill?.isDue(this.heldBytes)) await perform(space, this.handOver(spill), options);
      await perform(space, this.parseWindow(window, space.tuning.pieceBytes), options);
      if (parse.rows > limit.rows) throw limit.error();
    }
    parse.columns = this.attributes.finish();
    return parse;
  }

  private get heldBytes(): number {
    const { kept, leftOut } = this.parse;
    const cells = kept.arity * (rowCount(kept) + rowCount(leftOut));
    return 4 * cells + this.words.heldBytes + this.attributes.heldBytes;
  }

  private *handOver(spill: Spill<Parse>): Jobs<void> {
    const { parse } = this;
    parse.columns = this.attributes.finish();
    yield* spill.take(parse);
    for (const table of [parse.kept, parse.leftOut]) {
      freeTable(this.space.heap, table);
      table.segments = [];
    }
    this.words.clear();
    this.attributes.clear();
    parse.hasSpilled = true;
  }

  private *parseWindow(window: TextWindow, pieceBytes: number): Jobs<void> {
    const arena = new Arena(this.space.heap);
    let cutInsideQuotes: boolean;
    try {
      const pieces = yield* this.parsePieces(arena, window, pieceBytes);
      const faulty = pieces.findIndex((piece) => this.reportOf(piece)[Parsed.Fault] !== Fault.None);
      yield* this.accept(faulty < 0 ? pieces : pieces.slice(0, faulty + 1));
      if (faulty < 0) return;
      const report = this.reportOf(pieces[faulty]);
      cutInsideQuotes = faulty < pieces.length - 1;
      const mayCloseLater = cutInsideQuotes || !window.isLast;
      if (report[Parsed.Fault] === Fault.OpenQuote && !mayCloseLater && this.layout.skipsBadLines)
        return this.skipLine();
      if (report[Parsed.Fault] !== Fault.OpenQuote || !mayCloseLater) throw this.errorFrom(report);
    } finally {
      arena.free();
    }
    // A quoted line break was taken for a record's end, so the later pieces cannot be trusted.
    if (cutInsideQuotes) yield* this.parseWindow(this.windows.current(), Infinity);
  }

  private skipLine(): void {
    const { windows } = this;
    windows.input.lineCounts.bad.add(windows.line);
    windows.use(nextLineStart(windows.current().bytes, 0), 1);
  }

  private *parsePieces(arena: Arena, window: TextWindow, pieceBytes: number): Jobs<Piece[]> {
    const { fields, isRelation, tests = [], watched } = this.layout;
    const { address, bytes } = window;
    const pieces: Piece[] = [];
    for (let start = 0; start < bytes.length; ) {
      const isWatched = !!watched && isDueForWatching(this.cut);
      // Text with quoted line breaks must stay in one piece.
      const most = isWatched && pieceBytes < Infinity ? WATCHED_PIECE_BYTES : Infinity;
      const least = start + Math.min(pieceBytes, most);
      const end = least >= bytes.length ? bytes.length : nextLineStart(bytes, least);
      this.cut.all += end - start;
      if (isWatched) this.cut.watched += end - start;
      // An empty cell takes one byte of text, any other two. Unused room never becomes resident.
      const cells = Math.ceil((end - start) / (isRelation ? 1 : 2)) + fields.length;
      pieces.push({
        start: address + start,
        end: address + end,
        isWatched,
        rows: arena.allocate(4 * cells),
        leftOut: tests.length > 0 ? arena.allocate(4 * cells) : 0,
        pending: arena.allocate(PENDING_BYTES * cells),
        report: 0,
        attributes: this.attributes.roomFor(arena, address + start, address + end),
      });
      start = end;
    }
    // Side by side they take few pages, but each has its cache lines to itself.
    const reports = arena.allocateZeroed(REPORT_BYTES * pieces.length);
    yield* inParallel(
      'parseText',
      pieces.map((piece, index) => {
        piece.report = reports + REPORT_BYTES * index;
        const { start, end, isWatched, rows, leftOut, pending, report, attributes } = piece;
        return [
          start,
          end,
          isWatched ? this.layouts.watching : this.layouts.plain,
          rows,
          leftOut,
          pending,
          report,
          ...attributes,
        ];
      }),
      // A long input repays its workers, however little is left of this window.
      { expectedMs: this.windows.isLong ? Infinity : undefined },
    );
    return pieces;
  }

  /** Interns the pieces' words in file order, and moves their rows into the tables. */
  private *accept(pieces: Piece[]): Jobs<void> {
    const { parse, windows } = this;
    const rowBytes = 4 * parse.kept.arity;
    const reports = pieces.map((piece) => this.reportOf(piece));
    const total = sum(reports.map((report) => report[Parsed.Rows] + report[Parsed.LeftOut]));
    const copies: [target: number, source: number, bytes: number][] = [];
    const move = (table: Table, source: number, rows: number): void => {
      if (rows === 0) return;
      const address = this.space.heap.allocate(rows * rowBytes);
      table.segments.push({ address, rows });
      copies.push([address, source, rows * rowBytes]);
    };
    for (const [index, piece] of pieces.entries()) {
      const report = reports[index];
      yield* this.words.internMany(piece.pending, report[Parsed.Words], piece.end - piece.start);
      yield* this.attributes.take(piece.attributes, report[Parsed.Rows], piece.end - piece.start);
      this.account(piece, report);
      windows.use(report[Parsed.Stop] - piece.start, report[Parsed.Lines]);
      move(parse.kept, piece.rows, report[Parsed.Rows]);
      move(parse.leftOut, piece.leftOut, report[Parsed.LeftOut]);
    }
    parse.rows += total;
    yield* inParallel('copyBytes', copies);
  }

  private account({ isWatched }: Piece, report: Uint32Array): void {
    const { line, input } = this.windows;
    const { lineCounts } = input;
    lineCounts.comments += report[Parsed.Comments];
    lineCounts.leftOut += report[Parsed.LeftOut];
    lineCounts.incomparable += report[Parsed.Incomparable];
    this.parse.valuesFound |= report[Parsed.ValuesFound];
    lineCounts.bad.add(line + report[Parsed.FirstBad], report[Parsed.Bad]);
    if (this.layout.markedRow === MarkedRow.Data) lineCounts.markedRows += report[Parsed.Marked];
    else lineCounts.suspects.add(line + report[Parsed.FirstMarked], report[Parsed.Marked]);
    this.parse.watched.met += report[Parsed.Watched];
    if (isWatched) this.parse.watched.of += report[Parsed.Rows];
  }

  private reportOf(piece: Piece): Uint32Array {
    return this.space.heap.cells(piece.report, Parsed.Cells);
  }

  /** The windows have stopped at the faulty record. */
  private errorFrom(report: Uint32Array): TrigonError {
    const { windows, layout } = this;
    const line = excerpt(decode(windows.current().bytes.subarray(0, 256)).split(/[\r\n]/)[0]);
    const needed = Math.max(...layout.fields) + 1;
    const causes: Record<number, string> = {
      [Fault.MissingField]: `expected ${needed} columns separated by ${describeSeparator(layout.separator)}, found ${report[Parsed.FaultField]} in ${line}`,
      [Fault.EmptyField]: `column ${report[Parsed.FaultField] + 1} is empty in ${line}`,
      [Fault.ExtraField]: `expected ${needed} columns, found more in ${line}`,
      [Fault.OutOfRange]: `column ${report[Parsed.FaultField] + 1} must be a number from 1 to ${layout.limits?.[report[Parsed.FaultField]]} in ${line}`,
      [Fault.NoTime]: `column ${report[Parsed.FaultField] + 1} holds no time, as a number or a date, in ${line}`,
      [Fault.OpenQuote]: `a quote is never closed in ${line}`,
      [Fault.NulByte]: 'the line holds a NUL byte, so this is not text',
    };
    const place = { file: windows.input.name, line: windows.line };
    if (report[Parsed.Fault] === Fault.UnclearDate) {
      const cell = `column ${report[Parsed.FaultField] + 1} in ${line}`;
      return new TrigonError('BAD_DATA', unclearDate(cell), place);
    }
    return new BadLine(causes[report[Parsed.Fault]], place);
  }
}
