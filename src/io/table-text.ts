import { expressionFor } from '../common/letters.js';
import { option } from '../common/option-names.js';
import { type ErrorDetails, excerpt, throwIfAborted } from '../errors.js';
import { MarkedRow } from '../kernel/protocol.js';
import { MAX_EDGES } from '../relation/edge-relation.js';
import type { WordTable } from '../relation/words.js';
import { Arena } from '../runtime/arena.js';
import { threadCount } from '../runtime/budget.js';
import { shareEventLoop } from '../runtime/run.js';
import type { Workspace } from '../runtime/workspace.js';
import { namesEnds, settlesEnds } from './column-names.js';
import { type Comments, commentsFrom } from './comments.js';
import { DelimitedReader, type Parse, type RowLimit } from './delimited.js';
import { describeSeparator, separatorFromName, splitsOnBlanks } from './dialect.js';
import type { Input } from './input.js';
import type { Selection } from './layout.js';
import type { TextOptions } from './options.js';
import { type DataLine, keepComment, nextLineStart, sampleLines, splitFields } from './records.js';
import { limitRows } from './size-check.js';
import type { Spill } from './spill.js';
import type { Settled } from './table-shape.js';
import { countTitles, MarkedSample, usualWidth } from './table-top.js';
import { TextWindows } from './windows.js';

const SAMPLE_LINES = 100;
const SPREAD_LINES = 300;

const WORDY = expressionFor(String.raw`[\p{L}\d]`);

export interface TableOptions extends TextOptions {
  spill?: Spill;
  settled?: Settled;
}

/** What the kind of file says about a table. */
export interface Conventions {
  guessSeparator(lines: string[]): number;
  comments?: Comments;
}

/** Delimited text whose first lines have been looked at. Comments and titles above it are passed over. */
export class TableText {
  /** The first data lines, and their fields. */
  lines: DataLine[] = [];
  rows: string[][] = [];
  /** Some of the comments above the first data line, with the first and the last. */
  readonly comments: string[] = [];
  separator = 0;
  /** The width of the sample's rows when it still had its header. */
  private firstWidth = 0;
  private header: string | undefined;
  private markedRow = MarkedRow.Comment;
  private readonly syntax: Comments;
  private readonly arena: Arena;
  private readonly windows: TextWindows;
  /** The line number and offset in the sample at which the windows now stand. */
  private passed = { lastNumber: 0, end: 0 };

  private constructor(
    private readonly space: Workspace,
    private readonly input: Input,
    private readonly options: TableOptions,
    private readonly conventions: Conventions,
    private readonly limit: RowLimit,
  ) {
    this.syntax = commentsFrom(options.comment, conventions.comments);
    this.arena = new Arena(space.heap);
    this.windows = new TextWindows(input, this.arena, space.tuning, threadCount(options));
  }

  static async open(
    space: Workspace,
    input: Input,
    options: TableOptions,
    conventions: Conventions,
  ): Promise<TableText> {
    const limit = await limitRows(input, options.spill ? Infinity : MAX_EDGES);
    const text = new TableText(space, input, options, conventions, limit);
    await text.windows.next();
    await text.sample();
    await shareEventLoop();
    // Excel's way to name the delimiter.
    const declared = text.lines[0]?.text.match(/^sep=([^"\d])\1*$/)?.[1];
    if (declared) text.dropLines(1);
    const delimiter = input.isSheet ? ',' : (options.delimiter ?? declared);
    while (!(await text.split(delimiter))) await text.sample();
    await shareEventLoop();
    if (!input.isSheet) input.decisions.push(`separated by ${describeSeparator(text.separator)}`);
    const mayHaveTitles =
      options.skip === undefined && options.header !== false && input.hasHeader === undefined;
    if (mayHaveTitles && !namesEnds(text.lastComment)) text.dropTitles();
    // Which of more columns are the ends is told from rows all over the window, unless names settle it.
    const isSettled = text.width === 3 && settlesEnds(text.rows[0] ?? []);
    if (text.width > 2 && !isSettled) await text.windows.widen();
    await shareEventLoop();
    return text;
  }

  get width(): number {
    return usualWidth(this.rows) || this.firstWidth;
  }

  /** The fields of the last comment, which may name the columns, as in `#source,target`. */
  get lastComment(): string[] {
    const comment = this.comments.findLast((text) => WORDY(text).test(text));
    return splitFields(comment?.replace(/^\s*(.)\1* ?/, '') ?? '', this.separator);
  }

  /** The first rows, and others from all over the window, since a file is often sorted. Or all that it has. */
  spread(isFull = false): string[][] {
    const { bytes } = this.windows.current();
    const { width } = this;
    const from = (this.lines.at(-1)?.end ?? Infinity) - this.passed.end;
    const rows = [...this.rows];
    const step = isFull ? 0 : Math.ceil((bytes.length - from) / SPREAD_LINES);
    for (let at = from; at > 0 && at < bytes.length; ) {
      const end = nextLineStart(bytes, at);
      const [line] = sampleLines(bytes.subarray(at, end), 1, this.syntax).lines;
      const row = line && splitFields(line.text, this.separator);
      if (row?.length === width && !line.isMarked && line.text.trimStart() !== this.header)
        rows.push(row);
      at = at + step <= end ? end : nextLineStart(bytes, at + step);
    }
    return rows;
  }

  placeOf({ number }: DataLine): ErrorDetails {
    return { file: this.input.name, line: this.windows.line + number - this.passed.lastNumber - 1 };
  }

  /** Keeps the first data lines from the parser. */
  dropLines(count: number): void {
    const dropped = this.lines.splice(0, count);
    this.rows.splice(0, count);
    for (const { commentsAbove } of dropped) this.input.lineCounts.comments += commentsAbove;
    const last = dropped.at(-1);
    if (!last) return;
    this.windows.use(last.end - this.passed.end, last.lastNumber - this.passed.lastNumber);
    this.passed = last;
  }

  /** Keeps the lines that repeat a header out of the samples. */
  forgetCopiesOf({ text }: DataLine): void {
    this.header = text.trimStart();
    const { lines } = this;
    this.keepLines((index) => lines[index].text.trimStart() !== this.header);
  }

  /** Parses all that is left. */
  async read(words: WordTable, selection: Selection, spill?: Spill<Parse>): Promise<Parse> {
    const { separator, width, markedRow, options } = this;
    const { markers } = this.syntax;
    const skipsBadLines = options.skipBadLines ?? false;
    const layout = { ...selection, separator, width, markers, markedRow, skipsBadLines };
    const reader = new DelimitedReader(this.space, this.arena, words, this.windows, layout);
    const parse = await reader.read(this.limit, options, spill);
    this.arena.free();
    return parse;
  }

  /** Hands over all rows that are left, for tables whose every cell matters. */
  async forEachRow(visit: (cells: string[], line: number | undefined) => void): Promise<void> {
    const { width } = this;
    for (await this.sample(); this.lines.length > 0; await this.sample()) {
      for (const line of this.lines) {
        const cells = splitFields(line.text, this.separator);
        if (line.isMarked && cells.length !== width) this.input.lineCounts.comments++;
        else visit(cells, this.placeOf(line).line);
        await shareEventLoop();
        throwIfAborted(this.options.signal);
      }
      this.dropLines(this.lines.length);
    }
    this.arena.free();
  }

  /** Takes a new sample from where the windows stand, past any number of comments. */
  private async sample(): Promise<void> {
    const { windows } = this;
    this.passed = { lastNumber: 0, end: 0 };
    for (let window = windows.current(); window; window = (await windows.next()) as typeof window) {
      let sample = sampleLines(window.bytes, SAMPLE_LINES, this.syntax);
      if (sample.lines.length < SAMPLE_LINES && (await windows.widen())) {
        window = windows.current();
        sample = sampleLines(window.bytes, SAMPLE_LINES, this.syntax);
      }
      const { lines, comments, passed, commentCount } = sample;
      for (const comment of comments) keepComment(this.comments, comment);
      this.lines = lines;
      if (lines.length > 0) return;
      windows.use(window.bytes.length, passed);
      this.input.lineCounts.comments += commentCount;
    }
  }

  /** Splits the sample into rows. Returns false if it has passed over comments, and so needs a new one. */
  private async split(delimiter: string | undefined): Promise<boolean> {
    const { lines, syntax, input } = this;
    const plain = lines.filter(({ isMarked }) => !isMarked);
    const texts = (plain.length > 0 ? plain : lines).map(({ text }) => text);
    this.separator =
      this.options.settled?.separator ??
      (delimiter === undefined
        ? this.conventions.guessSeparator(texts)
        : separatorFromName(delimiter));
    this.rows = [];
    for (const { text } of lines) {
      this.rows.push(splitFields(text, this.separator));
      // A matrix has thousands of cells in a line.
      await shareEventLoop();
    }
    const marks = lines.map(({ isMarked }) => isMarked);
    const sample = new MarkedSample(
      this.rows,
      marks,
      syntax.markers,
      !splitsOnBlanks(this.separator),
    );
    this.firstWidth = sample.width;
    if (!syntax.isCertain)
      this.markedRow = sample.hasMarkedRows ? MarkedRow.Data : MarkedRow.Suspect;
    if (plain.length === lines.length) return true;

    const { leadingComments, commentedOut } = sample;
    for (const [index, line] of lines.slice(0, leadingComments).entries()) {
      keepComment(this.comments, line.text);
      input.lineCounts.comments++;
      if (sample.fits(index) && !sample.isHeader(index))
        input.lineCounts.suspects.add(this.placeOf(line).line);
    }
    this.dropLines(leadingComments);
    if (leadingComments > 0) return false;
    if (commentedOut) {
      const advice = `pass ${option('comment', commentedOut[0])} if such lines are comments`;
      input.warnings.push(
        `the row that starts with ${excerpt(commentedOut)} is read as data; ${advice}`,
      );
    }
    this.keepLines((index) => sample.isRow(index));
    return true;
  }

  /** Takes the other lines of the sample for comments. */
  private keepLines(isKept: (index: number) => boolean): void {
    for (const [index, { commentsAbove }] of this.lines.entries()) {
      if (!isKept(index) && this.lines[index + 1])
        this.lines[index + 1].commentsAbove += commentsAbove + 1;
    }
    this.lines = this.lines.filter((_, index) => isKept(index));
    this.rows = this.rows.filter((_, index) => isKept(index));
  }

  private dropTitles(): void {
    const titles = countTitles(this.rows);
    if (titles > 0) this.input.decisions.push(`title ${excerpt(this.rows[0].join(' ').trim())}`);
    if (titles > 1) this.input.lineCounts.titles += titles;
    this.dropLines(titles);
  }
}
